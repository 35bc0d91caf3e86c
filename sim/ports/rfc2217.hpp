#pragma once

#include <bitset>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "sim/ports/host_settings.hpp"

namespace ttyplc {

/// The server's side of Telnet's com port option, for one client. It does no I/O. It says nothing
/// until the client has, so one that sends plain ASCII frames is served too.
class Rfc2217 {
 public:
  /// The settings are these until the client changes them.
  explicit Rfc2217(const SerialFormat& format) : settings_{format} {}

  /// Gives what is to be sent back. `on_data` gets the serial data, with the settings then in
  /// force.
  std::string receive(std::string_view bytes, const std::function<void(std::string_view)>& on_data);
  [[nodiscard]] const HostSettings& settings() const { return settings_; }

  /// The PLC's CTS, DSR and CD. Gives a notice if the client is due one.
  std::string show_carrier(bool is_on);
  /// Serial data, as the client must get it.
  static std::string escaped(std::string_view data);

 private:
  enum class State : std::uint8_t { data, command, option, inside, inside_command };

  void take(std::uint8_t byte);
  void take_command(std::uint8_t byte);
  void negotiate(std::uint8_t option);
  void obey(std::uint8_t command, std::string_view value);
  std::uint8_t control(std::uint8_t value);
  void answer(std::uint8_t command, std::string_view value);
  void notify_carrier(bool has_changed);

  HostSettings settings_;
  State state_ = State::data;
  std::uint8_t verb_ = 0;
  std::string inside_;  ///< a subnegotiation so far
  std::string data_;
  std::string answers_;
  std::bitset<256> we_do_;
  std::bitset<256> they_do_;
  bool has_carrier_ = true;
  bool is_breaking_ = false;
  std::uint8_t inbound_flow_ = 14;  ///< none
  std::uint8_t modem_mask_ = 0xFF;
};

}  // namespace ttyplc
