#include "sim/io/stream.hpp"

#include <utility>

namespace ttyplc::io {

void Stream::write(std::string_view bytes) {
  if (queue_.empty()) bytes.remove_prefix(write_some(bytes));
  if (bytes.empty()) return;
  queue_ += bytes;
  wait_to_write();
}

void Stream::wait_to_write() {
  if (queue_.empty() || std::exchange(is_waiting_to_write_, true)) return;
  when_writable([this] {
    is_waiting_to_write_ = false;
    queue_.erase(0, write_some(queue_));
    wait_to_write();
  });
}

}  // namespace ttyplc::io
