#include "devices/api/stream_unit.hpp"

#include <utility>

namespace ttyplc {
namespace {

unsigned shift_of(std::size_t byte, ByteOrder order) {
  return (byte % 2 == 0) == (order == ByteOrder::low_first) ? 0 : 8;
}

}  // namespace

void StreamUnit::on_idle(Listener& listener) {
  if (held_.empty() || std::exchange(has_reported_held_, true)) return;
  listener.on_unanswered({.request = held_, .result = why_unfinished()}, station());
}

void StreamUnit::on_hang_up(Listener& listener) {
  on_idle(listener);
  held_.clear();
}

void StreamUnit::hold(char byte) {
  held_ += byte;
  has_reported_held_ = false;
}

void StreamUnit::announce(Listener& listener, const ServiceTime& service_time) {
  listener.on_reply_dropped("the host sent more before this was answered");
  message_ = std::exchange(held_, {});
  listener.on_request(service_time);
}

void StreamUnit::scrap(Listener& listener, std::string why) {
  listener.on_unanswered({.request = std::exchange(held_, {}), .result = std::move(why)},
                         station());
}

void StreamUnit::serialize_stream(Archive& archive) {
  archive("held", held_);
  archive("has_reported_held", has_reported_held_);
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
