#include "devices/melsec/protocols/bidirectional.hpp"

#include <utility>

#include "base/notation.hpp"
#include "base/text.hpp"

namespace ttyplc::melsec {
namespace {

constexpr std::size_t prefix_width = 3;  // ENQ or NAK, and a number

constexpr unsigned bad_send_length = 0x01;
constexpr unsigned no_answer = 0x02;
constexpr unsigned both_at_once = 0x03;
constexpr unsigned nak_without_code = 0x10;
constexpr unsigned framing = 0x80;
constexpr unsigned sum_or_parity = 0x81;
constexpr unsigned bad_length = 0x83;
constexpr unsigned never_ended = 0x84;

std::string two_bytes(std::size_t number) {
  return {static_cast<char>(number & 0xFFU), static_cast<char>(number >> 8U)};
}

unsigned number_in(std::string_view two) { return to_words(two, ByteOrder::low_first).front(); }

}  // namespace

std::string binary_sum(std::string_view length_and_data) {
  std::size_t sum = 0;
  for (const char byte : length_and_data) sum += static_cast<unsigned char>(byte);
  return two_bytes(sum);
}

std::size_t Bidirectional::sum_width() const { return setting(buffer::omits_sum) == 0 ? 2 : 0; }

std::size_t Bidirectional::data_size(std::string_view message) const {
  return number_in(message.substr(1, 2)) * bytes_per_unit();
}

/// An impossible length ends the message, since its real end cannot be known.
bool Bidirectional::is_whole(std::string_view message) const {
  if (message.size() < prefix_width) return false;
  const std::size_t size = data_size(message);
  return size == 0 || size > receive_room() || message.size() >= prefix_width + size + sum_width();
}

void Bidirectional::push(Character character, Listener& listener) {
  const char byte = as_carried(character.value);
  const bool is_asking = send() == Send::on_wire || send() == Send::awaiting_answer;
  if (held().empty()) {
    const bool is_answer = (byte == ascii::ack || byte == ascii::nak) && listener.is_connected();
    if (byte != ascii::enq && !(is_answer && is_asking)) {
      lose(byte,
           is_answer ? "the PLC is waiting for no answer"
                     : "these bytes are in no message: one starts with <ENQ>",
           listener);
      return;
    }
    report_lost(listener);
    line_error_ = LineError::none;
    has_collided_ = is_asking;
  }
  hold(byte);
  heard_at_ = now_;
  if (character.line_error != LineError::none) line_error_ = character.line_error;

  if (held().front() == ascii::ack) {
    take_answer(0, listener);
  } else if (held().front() == ascii::nak && held().size() == prefix_width) {
    take_answer(number_in(held().substr(1)), listener);
  } else if (held().front() == ascii::enq && is_whole(held())) {
    finish_message(listener);
  }
}

void Bidirectional::on_idle(Listener& listener) {
  if (held().starts_with(ascii::nak)) take_answer(nak_without_code, listener);
  HandshakeLink::on_idle(listener);
}

void Bidirectional::take_answer(unsigned code, Listener& listener) {
  report(listener, Frame::Kind::control, held(),
         held().front() == ascii::ack
             ? "the host accepts the data"
             : fmt::format("the host rejects the data: error {:02X}, in 116H", code));
  clear();
  if (listener.is_connected() && send() != Send::idle) finish_send(code);
}

void Bidirectional::finish_send(unsigned error) {
  unit().buffer.set(buffer::send_error, static_cast<std::uint16_t>(error));
  move_on(Send::finished);
}

void Bidirectional::on_bad_length() { finish_send(bad_send_length); }

std::optional<Bidirectional::Objection> Bidirectional::objection_to(
    std::string_view message) const {
  if (line_error_ != LineError::none)
    return {{line_error_ == LineError::parity ? sum_or_parity : framing,
             "a character arrived damaged"}};
  const std::size_t size = message.size() < prefix_width ? 0 : data_size(message);
  if (size == 0 || size > receive_room() || message.size() != prefix_width + size + sum_width()) {
    std::string why = fmt::format("the length says {}, and the receive area takes 1 to {}",
                                  counted(size, "byte"), receive_room());
    // A station or a block number stands where the length should.
    if (message.size() == prefix_width && parse_digits(message.substr(1), 16))
      why += ". The host seems to be set to MELSEC format 1, 2 or 4, and this port to " +
             link_settings().describe();
    return {{bad_length, std::move(why)}};
  }
  const std::string_view sum = message.substr(prefix_width + size);
  const std::string due = binary_sum(message.substr(1, prefix_width - 1 + size));
  if (sum.empty() || sum == due) return std::nullopt;
  return {{sum_or_parity,
           fmt::format("the sum is {:04X}, should be {:04X}{}", number_in(sum), number_in(due),
                       serial().data_bits == 7 ? ". Binary data needs 8 data bits" : "")}};
}

/// Whether the two sides have sent at once, and 114H makes the host's data void. If it makes the
/// unit's data void, this ends the unit's send.
bool Bidirectional::resolve_collision() {
  const unsigned void_sides = has_collided_ ? setting(buffer::collision) : 0;
  if (high_byte(void_sides) != 0 && send() != Send::idle) finish_send(both_at_once);
  return low_byte(void_sides) != 0;
}

Exchange Bidirectional::reply_with(const Objection& objection) {
  unit().buffer.set(buffer::receive_error, static_cast<std::uint16_t>(objection.code));
  return {.outcome = Outcome::refused,
          .request = std::string(request()),
          .reply = as_carried(ascii::nak + two_bytes(objection.code)),
          .result = fmt::format("NAK {:02X}: {}", objection.code, objection.why)};
}

Exchange Bidirectional::serve() {
  const bool is_void = resolve_collision();
  if (const auto objection = objection_to(request())) return reply_with(*objection);

  Exchange exchange{.outcome = Outcome::silent, .request = std::string(request())};
  if (is_void) {
    exchange.result = "both sides sent at once, and 114H makes the host's data void";
  } else if (is_occupied()) {
    exchange.result = "the program has not finished with the last message: wait for its <ACK>";
  } else {
    const std::string_view data = request().substr(prefix_width, data_size(request()));
    exchange.outcome = Outcome::served;
    exchange.meaning = counted(data.size(), "byte") + " for the program";
    exchange.result = hand_over(data) + "; <ACK> follows when it has read them";
  }
  return exchange;
}

std::optional<Exchange> Bidirectional::refuse(unsigned code) {
  resolve_collision();
  return reply_with({code, "refused"});
}

std::string_view Bidirectional::data_of(std::string_view reply) const {
  if (!reply.starts_with(ascii::enq) || reply.size() < prefix_width + sum_width()) return {};
  return reply.substr(prefix_width, reply.size() - prefix_width - sum_width());
}

std::string Bidirectional::with_wrong_checksum(std::string reply) const {
  if (reply.starts_with(ascii::enq) && sum_width() > 0) reply[reply.size() - 2] ^= 1;
  return reply;
}

std::string Bidirectional::why_unfinished() const {
  if (held().size() < prefix_width)
    return "the message never ended: two bytes of length follow <ENQ>";
  return fmt::format("the message never ended: its length says {}, since 103H counts {}{}",
                     counted(data_size(held()), "byte"), bytes_per_unit() == 1 ? "bytes" : "words",
                     sum_width() > 0 ? ", and two bytes of sum follow" : "");
}

Exchange Bidirectional::take_message() {
  if (std::exchange(owes_ack_, false))
    return {.reply = {ascii::ack}, .result = "the program has read the data"};
  move_on(Send::on_wire);
  const std::string body = two_bytes(data_to_send().size() / bytes_per_unit()) + data_to_send();
  return {.reply = as_carried(ascii::enq + body + binary_sum(body).substr(0, sum_width())),
          .result = fmt::format("the program sends {}, and waits for <ACK>",
                                counted(data_to_send().size(), "byte"))};
}

void Bidirectional::on_sent() {
  if (send() != Send::on_wire) return;
  sent_at_ = now_;
  move_on(Send::awaiting_answer);
}

void Bidirectional::follow(Instant now, Logger& logger) {
  now_ = now;
  HandshakeLink::follow(now, logger);
  const Duration patience = setting(buffer::answer_time) * 100ms;
  if (patience == 0ms) return;
  if (send() == Send::awaiting_answer && now - sent_at_ > patience) {
    finish_send(no_answer);
    logger.log(Severity::warning, fmt::format("the host gave no answer within {}: error 02, in "
                                              "116H",
                                              format_duration(patience)));
  }
  if (!held().empty() && now - heard_at_ > patience) {
    unit().buffer.set(buffer::receive_error, never_ended);
    drop_unfinished(*this, logger, "the rest did not come within the time in 113H");
  }
}

void Bidirectional::serialize(Archive& archive) {
  HandshakeLink::serialize(archive);
  archive("flaw", line_error_, LineError::none, LineError::overrun);
  archive("owes_ack", owes_ack_);
  archive("has_collided", has_collided_);
  archive("now", now_);
  archive("sent_at", sent_at_);
  archive("heard_at", heard_at_);
}

}  // namespace ttyplc::melsec
