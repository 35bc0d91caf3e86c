#pragma once

#include <memory>
#include <string>

#include "devices/api/protocol.hpp"
#include "sim/io/stream.hpp"
#include "sim/scenario/port_spec.hpp"

namespace ttyplc {

/// The host's end of a serial port, a pty, a TCP port or a UDP port. Its calls block.
class HostCable final : public Cable {
 public:
  /// `timeout` is how long to wait for a byte, after all that was sent has had time to leave.
  /// Throws UserError if the port cannot be opened.
  HostCable(const PortSpec& port, const SerialFormat& format, Duration timeout);

  void send(std::string_view bytes) override;
  /// Throws UserError if a TCP port has refused this host.
  std::optional<char> receive() override;

 private:
  /// Runs the loop until `is_done` returns true, or the timeout and the sending time have passed.
  void run_until(const std::function<bool()>& is_done);
  void read_some();

  io::Loop loop_;
  io::Timer timer_{loop_};
  std::unique_ptr<io::Stream> stream_;
  Duration character_time_;
  Duration timeout_;
  Duration sending_time_{};
  std::string received_;
  bool may_be_refused_ = false;
  bool is_reading_ = false;
  bool has_ended_ = false;
  bool has_timed_out_ = false;
};

}  // namespace ttyplc
