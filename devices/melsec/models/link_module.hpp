#pragma once

#include <vector>

#include "devices/melsec/protocols/bidirectional.hpp"
#include "devices/melsec/protocols/computer_link.hpp"
#include "devices/melsec/protocols/no_protocol.hpp"

namespace ttyplc::melsec {

/// The A1SJ71UC24-R2 as its CPU sees it: which protocol it is in, and its X and Y signals.
class LinkModule {
 public:
  LinkModule(const ComputerLink::Switches& switches, Rack& rack);

  [[nodiscard]] LinkUnit& protocol();
  [[nodiscard]] bool is_dedicated() const { return rack_.buffer.mode() < buffer::program_mode; }
  /// After each END.
  void refresh(Instant now, Logger& logger);
  [[nodiscard]] std::vector<Lamp> lamps() const;

  /// As at power-on.
  void restart();
  void serialize(Archive& archive);

 private:
  [[nodiscard]] HandshakeLink& handshake_link();
  void follow_mode_request(Logger& logger);
  void show_inputs();
  void log_changes(Logger& logger);

  ComputerLink::Switches switches_;
  Rack& rack_;
  ComputerLink dedicated_;
  NoProtocol no_protocol_;
  Bidirectional bidirectional_;
  bool is_bidirectional_ = false;
  bool has_changed_mode_ = false;
  unsigned signals_told_ = 0;  ///< a bit for each of its 32 points
};

}  // namespace ttyplc::melsec
