#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>

#include "devices/api/serial.hpp"
#include "sim/ports/telnet.hpp"

namespace ttyplc {

/// The client's side of Telnet's com port option. It does no I/O. It asks for the options, and then
/// sets the server's serial port.
class Rfc2217Client final : private Telnet::Listener {
 public:
  explicit Rfc2217Client(const SerialFormat& format);

  /// Returns the serial data among these bytes.
  std::string receive(std::string_view bytes);
  [[nodiscard]] std::string encode(std::string_view data) const { return telnet_.encode(data); }
  /// The Telnet commands that are to be sent.
  std::string take_output() { return telnet_.take_output(); }

  /// Whether the server has still to answer an option or a setting.
  [[nodiscard]] bool is_waiting() const;
  /// Why the port is not set up, or empty if it is.
  [[nodiscard]] std::string problem() const;

 private:
  void on_data(char byte) override { data_ += byte; }
  void on_negotiation(std::uint8_t option, Telnet::Side side, bool has_changed) override;
  void on_command(std::uint8_t command, std::string_view value) override;

  SerialFormat format_;
  Telnet telnet_;
  std::string data_;
  std::map<int, std::string> unconfirmed_;  ///< the value that each command has asked for
  bool has_refused_format_ = false;
};

}  // namespace ttyplc
