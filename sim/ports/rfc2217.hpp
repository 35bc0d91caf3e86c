#pragma once

#include <bitset>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "sim/ports/host_settings.hpp"

namespace ttyplc {

/// The server's side of Telnet's com port option, for one client. It does no I/O. It never
/// starts a negotiation, so a client that sends only plain ASCII frames is served too.
class Rfc2217 {
 public:
  /// `format` applies until the client changes it.
  explicit Rfc2217(const SerialFormat& format) : settings_{format} {}

  /// Returns the Telnet answers to send back. `on_data` gets the serial data. During that call,
  /// settings() are those that apply to the data.
  std::string receive(std::string_view bytes, const std::function<void(std::string_view)>& on_data);
  [[nodiscard]] const HostSettings& settings() const { return settings_; }

  /// Sets the PLC's CTS, DSR and CD. Returns the notification to send, if any.
  std::string set_carrier(bool is_on);
  /// Doubles each byte FF, as Telnet requires.
  static std::string escaped(std::string_view data);

 private:
  enum class State : std::uint8_t { data, command, option, subnegotiation, subnegotiation_command };

  void parse(std::uint8_t byte);
  void parse_command(std::uint8_t byte);
  void negotiate(std::uint8_t option);
  void run_command(std::uint8_t command, std::string_view value);
  std::uint8_t control(std::uint8_t value);
  void answer(std::uint8_t command, std::string_view value);
  void notify_carrier(bool has_changed);

  HostSettings settings_;
  State state_ = State::data;
  std::uint8_t verb_ = 0;
  std::string subnegotiation_;  ///< the part received so far
  std::string data_;
  std::string answers_;
  std::bitset<256> our_options_;
  std::bitset<256> their_options_;
  bool has_carrier_ = true;
  bool is_breaking_ = false;
  std::uint8_t inbound_flow_ = 14;  ///< none
  std::uint8_t modem_mask_ = 0xFF;
};

}  // namespace ttyplc
