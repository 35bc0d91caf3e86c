#pragma once

#include <string>
#include <string_view>

#include "sim/ports/port.hpp"

namespace ttyplc {

/// Writes to a descriptor without ever blocking. What a host leaves unread waits here, up to a
/// limit.
class SendQueue {
 public:
  SendQueue(int descriptor, io::Readiness& readiness, Port::Listener& listener)
      : descriptor_(descriptor), readiness_(readiness), listener_(listener) {}

  void send(std::string_view bytes);
  [[nodiscard]] bool empty() const { return unsent_.empty(); }
  void forget();

 private:
  /// What cannot be written at all counts as gone: the next read tells why.
  [[nodiscard]] std::size_t write_some(std::string_view bytes) const;
  void send_when_writable();

  int descriptor_;
  io::Readiness& readiness_;
  Port::Listener& listener_;
  std::string unsent_;
  bool is_losing_replies_ = false;
};

}  // namespace ttyplc
