#include "devices/api/stream_session.hpp"

#include <utility>

namespace ttyplc {
namespace {

unsigned shift_of(std::size_t byte, ByteOrder order) {
  return (byte % 2 == 0) == (order == ByteOrder::low_first) ? 0 : 8;
}

}  // namespace

void StreamFramer::on_idle(Listener& listener) {
  if (held_.empty() || std::exchange(has_reported_held_, true)) return;
  report(listener, Frame::Kind::stray, held_, why_unfinished());
}

void StreamFramer::on_hang_up(Listener& listener) {
  on_idle(listener);
  clear();
}

void StreamFramer::hold(char byte) {
  held_ += byte;
  has_reported_held_ = false;
}

/// Bytes may come at any time on such a line, so only a whole message cancels a waiting reply.
void StreamFramer::finish_message(Listener& listener, LineError line_error) {
  listener.on_message_start();
  listener.on_frame({.bytes = std::exchange(held_, {}), .line_error = line_error});
}

void StreamFramer::report(Listener& listener, Frame::Kind kind, std::string bytes,
                          std::string remark) {
  listener.on_frame(
      {.kind = kind, .bytes = std::move(bytes), .remark = std::move(remark), .station = 0});
}

void StreamFramer::serialize_held(Archive& archive) {
  archive("held", held_);
  archive("has_reported_held", has_reported_held_);
}

Session::Acceptance StreamSession::accept(Frame frame, bool /*is_connected*/) {
  message_ = std::move(frame.bytes);
  return ServiceTime{};
}

void StreamSession::serialize_stream(Archive& archive) {
  serialize_held(archive);
  archive("message", message_);
}

std::vector<std::uint16_t> to_words(std::string_view bytes, ByteOrder order) {
  std::vector<std::uint16_t> words((bytes.size() + 1) / 2);
  for (std::size_t i = 0; i < bytes.size(); ++i)
    words[i / 2] |=
        static_cast<std::uint16_t>(static_cast<unsigned char>(bytes[i]) << shift_of(i, order));
  return words;
}

std::string to_bytes(std::span<const std::uint16_t> words, std::size_t count, ByteOrder order) {
  std::string bytes(count, '\0');
  for (std::size_t i = 0; i < count; ++i)
    bytes[i] = static_cast<char>(words[i / 2] >> shift_of(i, order));
  return bytes;
}

}  // namespace ttyplc
