#pragma once

#include <string>

#include "devices/api/stream_session.hpp"
#include "devices/omron/memory/plc.hpp"

namespace ttyplc::omron {

/// A serial port's session in no-protocol mode. The program sends with TXD and reads with RXD. The
/// PC Setup has the codes that start and end a message.
class FreePort final : public StreamSession {
 public:
  static constexpr std::size_t buffer_size = 256;

  FreePort(Memory& memory, ConnectedPort& port) : memory_(memory), port_(port) {}

  void push(Character character, Listener& listener) override;
  void on_idle(Listener& listener) override;
  Exchange serve() override;

  [[nodiscard]] bool has_message() const override { return port_.buffers.is_due(); }
  Exchange take_message() override;
  void on_sent() override { port_.buffers.finish_sending(); }

  void show_flags();
  void serialize(Archive& archive) { serialize_stream(archive); }

 private:
  void drop_message(Listener& listener, std::string why);
  [[nodiscard]] std::string why_unfinished() const override;
  [[nodiscard]] unsigned setup(unsigned offset) const;
  [[nodiscard]] std::string start_code() const;
  [[nodiscard]] std::string end_code() const;
  /// How many bytes of data end a message.
  [[nodiscard]] std::size_t count() const;

  Memory& memory_;
  ConnectedPort& port_;
};

}  // namespace ttyplc::omron
