#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "sim/ports/host_settings.hpp"
#include "sim/ports/telnet.hpp"

namespace ttyplc {

/// The server's side of Telnet's com port option, for one client. It does no I/O. It asks for
/// options only after the client has, so a client that sends only plain ASCII frames is served too.
class Rfc2217 final : private Telnet::Listener {
 public:
  /// `format` applies until the client changes it.
  explicit Rfc2217(const SerialFormat& format) : settings_{format} {}

  /// Returns the Telnet answers to send back. `on_data` gets the serial data. During that call,
  /// settings() are those that apply to the data.
  std::string receive(std::string_view bytes, const std::function<void(std::string_view)>& on_data);
  [[nodiscard]] const HostSettings& settings() const { return settings_; }

  /// Sets the PLC's CTS, DSR and CD. Returns the notification to send, if any.
  std::string set_carrier(bool is_on);
  /// The bytes to send for the PLC's data.
  [[nodiscard]] std::string encode(std::string_view data) const { return telnet_.encode(data); }

 private:
  void on_data(char byte) override { data_ += byte; }
  void on_negotiation(std::uint8_t option, Telnet::Side side, bool has_changed) override;
  void on_command(std::uint8_t command, std::string_view value) override;
  std::uint8_t control(std::uint8_t value);
  void answer(std::uint8_t command, std::string_view value);
  void notify_carrier(bool has_changed);

  HostSettings settings_;
  Telnet telnet_;
  std::string data_;
  bool has_carrier_ = true;
  bool is_breaking_ = false;
  std::uint8_t inbound_flow_ = 14;  ///< none
  std::uint8_t modem_mask_ = 0xFF;
};

}  // namespace ttyplc
