#include "devices/melsec/protocols/framer.hpp"

#include <utility>

#include "base/notation.hpp"
#include "base/text.hpp"
#include "devices/melsec/protocols/request.hpp"

namespace ttyplc::melsec {
namespace {

using Kind = Framer::Message::Kind;

// The longest good request, a BM with 40 devices or a WW with 64 words, is under 300 bytes.
constexpr std::size_t longest_message = 512;
constexpr std::size_t max_stray_bytes_kept = 64;

bool is_line_end(char byte) { return byte == ascii::cr || byte == ascii::lf; }

}  // namespace

Framer::Step Framer::push(Character character) {
  const char byte = character.value;
  if (byte == ascii::nul) return {};
  if (byte == ascii::eot || byte == ascii::cl) return {.scrap = drop_held(), .resets = true};

  const bool opens_request = byte == dialect_.opener();
  const bool opens_closing = state_ != State::message && dialect_.format != 3 &&
                             (byte == ascii::ack || byte == ascii::nak);
  if (opens_request || opens_closing) {
    Step step{.scrap = drop_held(), .opens_request = opens_request};
    start(character);
    return step;
  }
  if (state_ == State::message) return {.message = extend(character)};
  if (state_ == State::idle) hold_stray(byte);
  return {};
}

std::optional<Framer::Scrap> Framer::report_held() {
  if (state_ == State::skipping) state_ = State::idle;
  if (held_.empty() || reported_) return std::nullopt;
  if (state_ == State::idle) {
    std::string why = why_stray();
    return Scrap{std::exchange(held_, {}), std::move(why)};
  }
  reported_ = true;
  return Scrap{held_, why_unfinished()};
}

std::optional<Framer::Scrap> Framer::drop_held() {
  auto scrap = report_held();
  state_ = State::idle;
  held_.clear();
  reported_ = false;
  return scrap;
}

std::optional<unsigned> Framer::station_so_far() const {
  const std::size_t end = 1 + dialect_.header_width() - 2;
  if (held_.size() < end) return std::nullopt;
  return parse_digits(std::string_view(held_).substr(end - 2, 2), 16);
}

void Framer::serialize(Archive& archive) {
  archive("state", state_, State::idle, State::skipping);
  archive("held", held_);
  archive.require(!in_message() || !held_.empty(), "held");
  archive("flaw", line_error_, LineError::none, LineError::overrun);
  archive("reported", reported_);
}

void Framer::start(Character character) {
  state_ = State::message;
  held_.reserve(32);
  held_ = character.value;
  line_error_ = character.line_error;
}

void Framer::hold_stray(char byte) {
  // In format 4, EOT and CL are followed by CR LF too.
  if (dialect_.format == 4 && held_.empty() && is_line_end(byte)) return;
  if (held_.size() < max_stray_bytes_kept) held_ += byte;
}

std::optional<Framer::Message> Framer::extend(Character character) {
  held_ += character.value;
  if (character.line_error != LineError::none &&
      (line_error_ == LineError::none || character.line_error < line_error_)) {
    line_error_ = character.line_error;
  }
  const auto kind = ending();
  if (!kind) return std::nullopt;
  state_ = kind == Kind::hopeless_request ? State::skipping : State::idle;
  reported_ = false;
  return Message{*kind, std::exchange(held_, {}), line_error_};
}

std::optional<Kind> Framer::ending() const {
  if (held_.front() != dialect_.opener()) {
    if (held_.size() < 1 + dialect_.header_width() + dialect_.terminator().size()) return {};
    return held_.front() == ascii::ack ? Kind::closing_ack : Kind::closing_nak;
  }
  if (held_.size() > longest_message) return Kind::hopeless_request;
  if (dialect_.format == 3) return ending_by_etx();
  if (dialect_.format != 4) return ending_by_length();
  // A CR ends the frame with the byte after it, whether or not that is the LF.
  const bool ended = held_.back() == ascii::lf || held_[held_.size() - 2] == ascii::cr;
  return ended ? std::optional(Kind::request) : std::nullopt;
}

std::optional<Kind> Framer::ending_by_length() const {
  if (held_.size() <= 1 + dialect_.header_width()) return std::nullopt;
  const std::string_view text = std::string_view(held_).substr(1 + dialect_.header_width());
  const TextLength length = measure_text(text);
  if (length.hopeless) return Kind::hopeless_request;
  if (text.size() < length.size + dialect_.sum_width()) return std::nullopt;
  return Kind::request;
}

std::optional<Kind> Framer::ending_by_etx() const {
  const std::size_t etx = held_.find(ascii::etx);
  if (etx == std::string::npos) return std::nullopt;
  if (etx == 1 + dialect_.header_width() + 2) {
    if (held_.compare(etx - 2, 2, "GG") == 0) return Kind::closing_ack;
    if (held_.compare(etx - 2, 2, "NN") == 0) return Kind::closing_nak;
  }
  if (held_.size() <= etx + dialect_.sum_width()) return std::nullopt;
  return Kind::request;
}

std::string Framer::why_unfinished() const {
  if (dialect_.format == 4) return "the frame never ended: format 4 needs <CR><LF> after it";
  if (dialect_.format == 3 && held_.find(ascii::etx) == std::string::npos) {
    return "the frame never ended: format 3 needs <ETX> after the text";
  }
  if (held_.front() != dialect_.opener()) return "the acknowledgement is cut short";
  return fmt::format("the frame is too short for its command and count{}, and the unit waits on",
                     dialect_.sum_check ? " with a sum after them" : "");
}

std::string Framer::why_stray() const {
  const std::string opener = spell(std::string(1, dialect_.opener()));
  if (held_ == "\r\n") {
    return fmt::format("format {} has no <CR><LF>: is the host set to format 4?", dialect_.format);
  }
  if (held_.front() == ascii::stx || held_.front() == ascii::enq) {
    return fmt::format("a request in format {} starts with {}: is the host set to another format?",
                       dialect_.format, opener);
  }
  if (!dialect_.sum_check && held_.size() == 2 && parse_digits(held_, 16)) {
    return "this looks like a sum, and the unit's sum check is off";
  }
  return fmt::format("these bytes are in no frame: a request starts with {}", opener);
}

}  // namespace ttyplc::melsec
