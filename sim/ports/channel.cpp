#include "sim/ports/channel.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace ttyplc {

void ReplyWriter::write(std::string_view bytes) {
  constexpr std::size_t max_queued_bytes = 65536;
  if (stream_.queued_bytes() == 0 || stream_.queued_bytes() + bytes.size() <= max_queued_bytes) {
    stream_.write(bytes);
  } else if (!std::exchange(has_warned_, true)) {
    listener_.on_warning("the host does not read its replies, and they are being lost");
  }
}

Channel::Channel(io::Stream& stream, Port::Listener& listener,
                 std::function<void(std::string_view)> on_bytes, io::Handler on_end)
    : stream_(stream),
      listener_(listener),
      writer_(stream, listener),
      on_bytes_(std::move(on_bytes)),
      on_end_(std::move(on_end)) {
  resume();
}

void Channel::resume() {
  if (is_waiting_ || has_ended_ || listener_.room() == 0) return;
  is_waiting_ = true;
  stream_.when_readable([this] {
    is_waiting_ = false;
    read_some();
    resume();
  });
}

void Channel::read_remaining() {
  constexpr int max_reads = 64;  // a host may still be sending without pause
  for (int reads = 0; reads < max_reads && read_some(); ++reads) {
  }
}

bool Channel::read_some() {
  std::array<char, 4096> buffer;
  const std::size_t room = std::min(buffer.size(), listener_.room());
  if (has_ended_ || room == 0) return false;
  const std::optional<std::size_t> size = stream_.read({buffer.data(), room});
  if (!size) {
    has_ended_ = true;
    on_end_();
  } else if (*size > 0) {
    on_bytes_({buffer.data(), *size});
  }
  return size > 0U;
}

}  // namespace ttyplc
