#include "sim/ports/send_queue.hpp"

namespace ttyplc {
namespace {

constexpr std::size_t max_unsent_bytes = 65536;

}  // namespace

void SendQueue::send(std::string_view bytes) {
  if (unsent_.empty()) {
    bytes.remove_prefix(write_some(bytes));
    if (bytes.empty()) return;
    send_when_writable();
  }
  if (unsent_.size() + bytes.size() <= max_unsent_bytes) {
    unsent_ += bytes;
  } else if (!std::exchange(is_losing_replies_, true)) {
    listener_.on_warning("the host does not read its replies, and they are being lost");
  }
}

void SendQueue::forget() {
  unsent_.clear();
  is_losing_replies_ = false;
}

std::size_t SendQueue::write_some(std::string_view bytes) const {
  const ssize_t size = ::write(descriptor_, bytes.data(), bytes.size());
  if (size >= 0) return static_cast<std::size_t>(size);
  return errno == EAGAIN || errno == EINTR ? 0 : bytes.size();
}

void SendQueue::send_when_writable() {
  readiness_.when_writable([this] {
    unsent_.erase(0, write_some(unsent_));
    if (!unsent_.empty()) send_when_writable();
  });
}

}  // namespace ttyplc
