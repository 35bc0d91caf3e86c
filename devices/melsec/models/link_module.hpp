#pragma once

#include <cstddef>
#include <vector>

#include "devices/api/endpoint.hpp"
#include "devices/api/settings.hpp"
#include "devices/melsec/protocols/bidirectional.hpp"
#include "devices/melsec/protocols/computer_link.hpp"
#include "devices/melsec/protocols/no_protocol.hpp"

namespace ttyplc::melsec {

/// An A1SJ71UC24-R2 computer link unit: its switches, its choice of protocol, and its signals.
class LinkModule final : public Endpoint {
 public:
  /// `unit` is its index in the rack. Only a program with a TO can start an on-demand send.
  LinkModule(const Settings& settings, Rack& rack, std::size_t unit, bool program_has_to);

  [[nodiscard]] Session& session() override;
  [[nodiscard]] SerialFormat serial() const override { return no_protocol_.serial(); }
  [[nodiscard]] int station() const override { return is_dedicated() ? station_ : 0; }
  [[nodiscard]] FlowControl stops_host() const override;
  [[nodiscard]] bool may_send_unsolicited() const override {
    return !is_dedicated() || program_has_to_;
  }

  /// Call after each END.
  void refresh(Instant now, Logger& logger);
  [[nodiscard]] std::vector<Lamp> lamps() const;
  /// As at power-on.
  void restart();
  void serialize(Archive& archive);

 private:
  [[nodiscard]] bool is_dedicated() const { return unit_.buffer.mode() < buffer::program_mode; }
  [[nodiscard]] HandshakeLink& handshake_link();
  void follow_mode_request(Logger& logger);
  void show_inputs();
  void log_changes(Logger& logger);

  int format_switch_;
  int station_;
  bool program_has_to_;
  LinkUnit& unit_;
  ComputerLink dedicated_;
  NoProtocol no_protocol_;
  Bidirectional bidirectional_;
  bool is_bidirectional_ = false;
  bool has_changed_mode_ = false;
  unsigned signals_logged_ = 0;  ///< a bit for each of its 32 I/O numbers
};

}  // namespace ttyplc::melsec
