#pragma once

#include <memory>
#include <optional>
#include <string>

#include "devices/api/protocol.hpp"
#include "sim/io/stream.hpp"
#include "sim/ports/echo_filter.hpp"
#include "sim/ports/rfc2217_client.hpp"
#include "sim/scenario/port_spec.hpp"

namespace ttyplc {

/// The host's end of a serial port, a pty or a network port. Its calls block. It skips the echo of
/// what it has sent.
class HostCable final : public Cable {
 public:
  struct Options {
    SerialFormat format;
    Duration timeout;       ///< for a byte, after all that was sent has had time to leave
    bool has_echo = false;  ///< the user says so. Otherwise it is found out
  };

  /// Throws UserError if the port cannot be opened.
  HostCable(const PortSpec& port, const Options& options);

  void send(std::string_view bytes) override;
  void send_expecting_copy(std::string_view bytes) override;
  /// Throws UserError if a TCP port has refused this host.
  std::optional<char> receive() override;

  /// Whether nothing has come but the echo.
  [[nodiscard]] bool has_heard_only_itself() const { return echo_.has_echoed() && !has_received_; }

 private:
  void set_up_rfc2217(const std::string& address);
  /// Reads until `is_done` returns true, or the stream ends, or the time has passed.
  void read_until(const std::function<bool()>& is_done, Duration timeout);
  void read_some();
  void throw_if_refused();

  io::Loop loop_;
  io::Timer timer_{loop_};
  std::unique_ptr<io::Stream> stream_;
  std::optional<Rfc2217Client> telnet_;
  EchoFilter echo_;
  Options options_;
  Duration sending_time_{};
  std::string received_;
  bool may_be_refused_ = false;
  bool has_received_ = false;
  bool is_reading_ = false;
  bool has_ended_ = false;
  bool has_timed_out_ = false;
};

}  // namespace ttyplc
