#pragma once

#include <functional>
#include <string_view>

#include "base/descriptor.hpp"
#include "sim/ports/send_queue.hpp"

namespace ttyplc {

/// A socket or a serial device that is open. It is read only while the line has room.
class Stream {
 public:
  /// `on_end` is called once, when nothing more can be read. Neither may destroy this.
  Stream(io::Loop& loop, Descriptor descriptor, Port::Listener& listener,
         std::function<void(std::string_view)> on_bytes, io::Loop::Handler on_end);

  [[nodiscard]] int descriptor() const { return descriptor_.get(); }
  [[nodiscard]] bool has_ended() const { return has_ended_; }
  [[nodiscard]] SendQueue& outbox() { return outbox_; }

  void resume();
  /// Reads what is there already, without waiting for the loop.
  void read_remaining();

 private:
  /// Whether there may be more.
  bool read_some();

  Descriptor descriptor_;
  io::Readiness readiness_;
  Port::Listener& listener_;
  SendQueue outbox_;
  std::function<void(std::string_view)> on_bytes_;
  io::Loop::Handler on_end_;
  bool is_waiting_ = false;
  bool has_ended_ = false;
};

}  // namespace ttyplc
