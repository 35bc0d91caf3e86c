#include "devices/melsec/protocols/no_protocol.hpp"

#include <algorithm>

#include "base/notation.hpp"
#include "base/text.hpp"

namespace ttyplc::melsec {
namespace {

// The unit has its own buffer for bytes that the program has not taken yet.
constexpr std::size_t max_backlog = 280;
constexpr std::size_t stop_at = 270;
constexpr std::size_t go_on_at = 240;

char low(unsigned codes) { return static_cast<char>(low_byte(codes)); }
char high(unsigned codes) { return static_cast<char>(high_byte(codes)); }

}  // namespace

bool NoProtocol::uses_pause_codes() const {
  const unsigned flow = setting(buffer::flow_control);
  return (flow & 1U) != 0 && ((flow & 0x100U) != 0 || !uses_wrapping_codes());
}

bool NoProtocol::uses_wrapping_codes() const {
  return (setting(buffer::flow_control) & 0x201U) == 0x201U;
}

std::string NoProtocol::end_code() const {
  const unsigned code = setting(buffer::end_code);
  if (code == word_of(ascii::cr, ascii::lf)) return "\r\n";
  return code <= 0xFF ? std::string(1, low(code)) : "";
}

std::size_t NoProtocol::longest_message() const {
  const std::size_t fixed = setting(buffer::fixed_length) * bytes_per_unit();
  return fixed == 0 ? receive_room() : std::min(fixed, receive_room());
}

std::size_t NoProtocol::backlog() const {
  std::size_t size = is_occupied() || !waiting_.empty() ? held().size() : 0;
  for (const std::string& message : waiting_) size += message.size();
  return size;
}

bool NoProtocol::is_nearly_full() const {
  return backlog() >= (has_paused_host_ ? go_on_at : stop_at);
}

FlowControl NoProtocol::stops_host() const {
  if (!is_nearly_full()) return FlowControl::none;
  if ((setting(buffer::flow_control) & 1U) == 0) return FlowControl::hardware;
  return uses_pause_codes() ? FlowControl::software : FlowControl::none;
}

void NoProtocol::push(Character character, Listener& listener) {
  const char byte = as_carried(character.value);
  const auto light = [&](ErrorLamp lamp) {
    if (listener.is_connected()) unit().buffer.light(lamp);
  };
  if (character.line_error != LineError::none) {
    light(character.line_error == LineError::parity ? ErrorLamp::p_s : ErrorLamp::sio);
    lose(byte, "this arrived damaged, and is left out of the data", listener);
  } else if (listener.is_connected() && obey_flow_code(byte, listener)) {
    return;
  } else if (uses_wrapping_codes() && !is_inside_wrapping_) {
    lose(byte, "this is not between DC2 and DC4, which 11AH asks for", listener);
  } else if (backlog() >= max_backlog) {
    light(ErrorLamp::sio);
    lose(byte,
         "lost: 280 bytes wait already for the program to read. Send less, or use flow control",
         listener);
  } else {
    hold(byte);
    const std::string end = end_code();
    if (held().size() < longest_message() && (end.empty() || !held().ends_with(end))) return;
    report_lost(listener);
    finish_message(listener);
  }
}

bool NoProtocol::obey_flow_code(char byte, Listener& listener) {
  const unsigned pause = setting(buffer::pause_codes);
  const unsigned wrapping = setting(buffer::wrapping_codes);
  if (uses_wrapping_codes() && (byte == low(wrapping) || byte == high(wrapping))) {
    is_inside_wrapping_ = byte == low(wrapping);
    report(listener, Frame::Kind::control, {byte},
           is_inside_wrapping_ ? "DC2: data follows" : "DC4: the data has ended");
    return true;
  }
  if (!uses_pause_codes() || (byte != low(pause) && byte != high(pause))) return false;
  is_paused_ = byte == high(pause);
  report(listener, Frame::Kind::control, {byte},
         is_paused_ ? "DC3: stop sending" : "DC1: go on sending");
  return true;
}

Exchange NoProtocol::serve() {
  Exchange exchange{.outcome = Outcome::served,
                    .request = std::string(request()),
                    .meaning = counted(request().size(), "byte") + " for the program"};
  if (is_occupied() || !waiting_.empty()) {
    waiting_.push_back(exchange.request);
    exchange.result = fmt::format("they wait until the program has read the last, and pulsed Y{:X}",
                                  unit().number_of(LinkOutput::has_read));
  } else {
    exchange.result = hand_over(exchange.request);
  }
  add_protocol_mismatch(exchange.result, exchange.request, link_settings());
  return exchange;
}

std::string NoProtocol::why_unfinished() const {
  return fmt::format("the program gets nothing until {}{} have come",
                     end_code().empty() ? "" : spell(end_code()) + " or ",
                     counted(longest_message(), "byte"));
}

void NoProtocol::follow(Instant now, Logger& logger) {
  HandshakeLink::follow(now, logger);
  if (unit().buffer.take_request(buffer::discard_received)) {
    waiting_.clear();
    drop_unfinished(*this, logger, "the program clears the received data");
  }
  if (waiting_.empty() || is_occupied()) return;
  hand_over(waiting_.front());
  waiting_.pop_front();
}

bool NoProtocol::has_message() const {
  const bool has_news = uses_pause_codes() && is_nearly_full() != has_paused_host_;
  return has_news || (send() == Send::wanted && !is_paused_);
}

Exchange NoProtocol::take_message() {
  if (uses_pause_codes() && is_nearly_full() != has_paused_host_) {
    has_paused_host_ = !has_paused_host_;
    const unsigned codes = setting(buffer::pause_codes);
    if (has_paused_host_) return {.reply = {high(codes)}, .result = "DC3: nearly full; stop"};
    return {.reply = {low(codes)}, .result = "DC1: there is room again"};
  }
  move_on(Send::on_wire);
  std::string bytes = data_to_send();
  const unsigned wrapping = setting(buffer::wrapping_codes);
  if (uses_wrapping_codes()) bytes = low(wrapping) + bytes + high(wrapping);
  return {
      .reply = as_carried(bytes),
      .result = fmt::format("the program sends {}{}", counted(data_to_send().size(), "byte"),
                            as_carried(bytes) == bytes ? "" : "; 7 data bits lose their top bits")};
}

void NoProtocol::on_sent() {
  if (send() == Send::on_wire) move_on(Send::finished);
}

void NoProtocol::serialize(Archive& archive) {
  HandshakeLink::serialize(archive);
  archive.list("waiting", waiting_);
  archive("is_paused", is_paused_);
  archive("has_paused_host", has_paused_host_);
  archive("is_inside_wrapping", is_inside_wrapping_);
}

}  // namespace ttyplc::melsec
