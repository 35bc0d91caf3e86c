#include "devices/melsec/protocols/handshake_link.hpp"

#include <algorithm>
#include <utility>

#include "base/text.hpp"

namespace ttyplc::melsec {

void HandshakeLink::follow(Instant /*now*/, Logger& logger) {
  const bool asks_to_send = unit_.is_on(LinkOutput::send);
  if (send_ == Send::idle && asks_to_send) begin_send(logger);
  if (send_ == Send::finished && !asks_to_send) send_ = Send::idle;
  if (has_data_ && unit_.is_on(LinkOutput::has_read)) {
    has_data_ = false;
    on_read();
  }
}

void HandshakeLink::show_inputs() {
  unit_.show(LinkInput::has_sent, send_ == Send::finished);
  unit_.show(LinkInput::has_data, has_data_);
}

void HandshakeLink::move_on(Send stage) {
  send_ = stage;
  show_inputs();
}

std::size_t HandshakeLink::bytes_per_unit() const { return unit_.buffer.counts_bytes() ? 1 : 2; }

std::size_t HandshakeLink::receive_room() const {
  return 2 * std::max<std::size_t>(unit_.buffer.data_words(buffer::receive_area), 1);
}

char HandshakeLink::as_carried(char byte) const {
  return serial_.data_bits == 7 ? static_cast<char>(byte & 0x7F) : byte;
}

std::string HandshakeLink::as_carried(std::string bytes) const {
  for (char& byte : bytes) byte = as_carried(byte);
  return bytes;
}

void HandshakeLink::begin_send(Logger& logger) {
  const unsigned start = setting(buffer::send_area);
  const std::size_t length = setting(start) * bytes_per_unit();
  const std::size_t room = std::size_t{2} * unit_.buffer.data_words(buffer::send_area);
  if (length > 0 && length <= room) {
    data_to_send_ = unit_.buffer.read_bytes(start + 1, length);
    send_ = Send::wanted;
    return;
  }
  logger.log(Severity::warning,
             fmt::format("nothing is sent: the length at buffer address {:X}H says {}, and the "
                         "send area takes 1 to {}",
                         start, counted(length, "byte"), room));
  on_bad_length();
  send_ = Send::finished;
}

bool HandshakeLink::is_occupied() const { return has_data_ || unit_.is_on(LinkOutput::has_read); }

std::string HandshakeLink::hand_over(std::string_view data) {
  const unsigned start = setting(buffer::receive_area);
  std::vector<std::uint16_t> words = to_words(data, ByteOrder::low_first);
  words.insert(words.begin(),
               static_cast<std::uint16_t>(bytes_per_unit() == 1 ? data.size() : words.size()));
  for (unsigned i = 0; i < words.size() && start + i < BufferMemory::size_in_words; ++i)
    unit_.buffer.set(start + i, words[i]);
  has_data_ = true;
  show_inputs();
  return fmt::format("stored from buffer address {:X}H; X{:X} is on", start + 1,
                     unit_.number_of(LinkInput::has_data));
}

void HandshakeLink::lose(char byte, std::string_view why, Listener& listener) {
  constexpr std::size_t longest_report = 256;
  if (why != why_lost_ || lost_.size() == longest_report) report_lost(listener);
  why_lost_ = why;
  lost_ += byte;
}

void HandshakeLink::report_lost(Listener& listener) {
  if (lost_.empty()) return;
  report(listener, Frame::Kind::stray, std::exchange(lost_, {}), why_lost_);
}

void HandshakeLink::on_idle(Listener& listener) {
  report_lost(listener);
  StreamSession::on_idle(listener);
}

void HandshakeLink::serialize(Archive& archive) {
  serialize_stream(archive);
  archive("send", send_, Send::idle, Send::finished);
  archive("data_to_send", data_to_send_);
  archive("has_data", has_data_);
  archive("lost", lost_);
  archive("why_lost", why_lost_);
}

}  // namespace ttyplc::melsec
