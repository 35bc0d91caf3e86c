#pragma once

#include <string>

#include "base/descriptor.hpp"
#include "devices/api/serial.hpp"

namespace ttyplc {

/// A pseudo-terminal, and the things that make it pass for a serial port.
class Pty {
 public:
  explicit Pty(const SerialFormat& format);

  /// The simulator's side, which never blocks.
  [[nodiscard]] int master() const { return master_.get(); }
  /// The host's side, under /dev/pts.
  [[nodiscard]] const std::string& node() const { return node_; }

  /// Lets the host's next tcsetattr succeed. The kernel holds a pty at 8N, and glibc fails a call
  /// that asks for 7E and changes nothing else. Hosts set CLOCAL, so clearing it gives them a
  /// change.
  void rearm() const;
  /// Removes what a departed host would leave to the next: unread replies, exclusive mode, a stop.
  void forget_host() const;
  /// The same for what it asked of the shim.
  void clear_note() const;
  /// False if there was none.
  [[nodiscard]] bool discard_unread_input() const;

 private:
  Descriptor master_;
  Descriptor slave_;  ///< kept open, or the master would report a hang-up whenever no host is there
  std::string node_;
};

}  // namespace ttyplc
