#include "sim/ports/stream.hpp"

#include <algorithm>
#include <array>

namespace ttyplc {

Stream::Stream(io::Loop& loop, Descriptor descriptor, Port::Listener& listener,
               std::function<void(std::string_view)> on_bytes, io::Loop::Handler on_end)
    : descriptor_(std::move(descriptor)),
      readiness_(loop, descriptor_.get()),
      listener_(listener),
      outbox_(descriptor_.get(), readiness_, listener),
      on_bytes_(std::move(on_bytes)),
      on_end_(std::move(on_end)) {
  resume();
}

void Stream::resume() {
  if (is_waiting_ || has_ended_ || listener_.room() == 0) return;
  is_waiting_ = true;
  readiness_.when_readable([this] {
    is_waiting_ = false;
    read_some();
    resume();
  });
}

void Stream::read_remaining() {
  constexpr int max_reads = 64;  // a host that is still flooding never comes to an end
  for (int reads = 0; reads < max_reads && read_some(); ++reads) {
  }
}

bool Stream::read_some() {
  std::array<char, 4096> buffer;
  const std::size_t room = std::min(buffer.size(), listener_.room());
  if (has_ended_ || room == 0) return false;
  const ssize_t size = ::read(descriptor_.get(), buffer.data(), room);
  if (size > 0) {
    on_bytes_({buffer.data(), static_cast<std::size_t>(size)});
  } else if (size == 0 || (errno != EAGAIN && errno != EINTR)) {
    has_ended_ = true;
    on_end_();
  }
  return size > 0;
}

}  // namespace ttyplc
