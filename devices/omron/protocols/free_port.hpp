#pragma once

#include <string>

#include "devices/api/stream_unit.hpp"
#include "devices/omron/memory/port_setup.hpp"
#include "devices/omron/protocols/commands.hpp"

namespace ttyplc::omron {

/// One of the CPU's ports in no-protocol mode: the program's TXD and RXD, between the start and
/// end codes of the PC Setup.
class FreePort final : public StreamUnit {
 public:
  static constexpr std::size_t buffer_size = 256;

  /// `host_link` is the same port in its other mode, and knows its speed.
  FreePort(Plc& plc, const LinkUnit& host_link) : plc_(plc), host_link_(host_link) {}

  [[nodiscard]] SerialFormat serial() const override { return host_link_.serial(); }
  void receive(Character character, Listener& listener) override;
  void on_idle(Listener& listener) override;
  Exchange serve() override;

  [[nodiscard]] bool wants_to_speak() const override { return plc_.buffers.is_due(); }
  Exchange speak() override;
  void on_spoken() override { plc_.buffers.finish_sending(); }

  void show_flags();
  void restart() { forget_held(); }
  void serialize(Archive& archive) { serialize_stream(archive); }

 private:
  [[nodiscard]] std::string why_unfinished() const override;
  [[nodiscard]] unsigned setup(unsigned offset) const;
  [[nodiscard]] std::string start_code() const;
  [[nodiscard]] std::string end_code() const;
  /// How many bytes of data end a message.
  [[nodiscard]] std::size_t count() const;

  Plc& plc_;
  const LinkUnit& host_link_;
};

}  // namespace ttyplc::omron
