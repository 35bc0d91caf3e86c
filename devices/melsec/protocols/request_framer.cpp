#include "devices/melsec/protocols/request_framer.hpp"

#include <algorithm>
#include <utility>

#include "base/notation.hpp"
#include "base/text.hpp"
#include "devices/melsec/protocols/diagnosis.hpp"
#include "devices/melsec/protocols/request.hpp"

namespace ttyplc::melsec {
namespace {

// The longest good request, a BM with 40 devices or a WW with 64 words, is under 300 bytes.
constexpr std::size_t longest_message = 512;

}  // namespace

void RequestFramer::push(Character character, Listener& listener) {
  const char byte = character.value;
  if (byte == ascii::nul && is_in_message()) {
    skip_nul(listener);
    return;
  }
  if (byte == ascii::eot || byte == ascii::cl) {
    on_hang_up(listener);
    listener.on_frame(
        {.kind = Frame::Kind::reset, .bytes = {byte}, .remark = "reset: wait for a request"});
    return;
  }

  const bool opens_request = byte == dialect_.opener();
  const bool opens_acknowledgement = state_ != State::message && dialect_.format != 3 &&
                                     (byte == ascii::ack || byte == ascii::nak);
  if (opens_request || opens_acknowledgement) {
    on_hang_up(listener);
    start(character);
    if (opens_request) listener.on_message_start();
  } else if (state_ == State::message) {
    extend(character, listener);
  } else {
    hold_stray(byte, listener);
  }
}

void RequestFramer::on_idle(Listener& listener) {
  if (!is_in_message()) {
    report_strays(listener);
  } else if (!std::exchange(reported_, true)) {
    const Diagnosis diagnosis = diagnose(dialect_, held_, true);
    listener.on_frame({.kind = Frame::Kind::stray,
                       .bytes = with_nuls_.empty() ? held_ : with_nuls_,
                       .remark = why_unfinished() + diagnosis.text,
                       .station = diagnosis.station});
  }
}

void RequestFramer::on_hang_up(Listener& listener) {
  on_idle(listener);
  state_ = State::idle;
  held_.clear();
  with_nuls_.clear();
  reported_ = false;
}

std::string_view RequestFramer::data_of(std::string_view reply) const {
  return data_in_reply(dialect_, reply);
}

std::string RequestFramer::with_wrong_checksum(std::string reply) const {
  return with_wrong_sum(dialect_, std::move(reply));
}

std::string RequestFramer::with_station(std::string reply, int station) const {
  return readdress(dialect_, std::move(reply), station);
}

std::optional<unsigned> RequestFramer::station_so_far() const {
  const std::size_t end = 1 + dialect_.header_width() - 2;
  if (held_.size() < end) return std::nullopt;
  return parse_digits(std::string_view(held_).substr(end - 2, 2), 16);
}

void RequestFramer::serialize(Archive& archive) {
  archive("state", state_, State::idle, State::skipping);
  archive("held", held_);
  archive.require(!is_in_message() || !held_.empty(), "held");
  archive("flaw", line_error_, LineError::none, LineError::overrun);
  archive("reported", reported_);
  archive.added("with_nuls", with_nuls_);
  archive.added("cut_off", cut_off_);
}

void RequestFramer::start(Character character) {
  state_ = State::message;
  held_.reserve(32);
  held_ = character.value;
  line_error_ = character.line_error;
}

void RequestFramer::skip_nul(Listener& listener) {
  if (with_nuls_.size() > 2 * longest_message) {
    on_idle(listener);
    with_nuls_.clear();
  }
  if (with_nuls_.empty()) with_nuls_ = held_;
  with_nuls_ += ascii::nul;
  reported_ = false;
}

void RequestFramer::hold_stray(char byte, Listener& listener) {
  // A request in another format is easier to recognise in a report of its own.
  const bool starts_other_format = byte == ascii::enq || byte == ascii::stx;
  if (starts_other_format || held_.size() >= longest_message) report_strays(listener);
  held_ += byte;
}

void RequestFramer::report_strays(Listener& listener) {
  const bool was_skipping = std::exchange(state_, State::idle) == State::skipping;
  if (held_.empty()) return;
  // In format 4, EOT and CL are followed by CR LF too.
  const bool is_harmless = std::ranges::all_of(held_, [&](char byte) {
    return byte == ascii::nul || (dialect_.format == 4 && (byte == ascii::cr || byte == ascii::lf));
  });
  Frame frame{.kind = Frame::Kind::ignored, .remark = "ignored"};
  if (was_skipping) {
    const Diagnosis diagnosis = diagnose(dialect_, cut_off_ + held_, true);
    frame.remark = "the unit skips the rest of that frame" + diagnosis.text;
    frame.station = diagnosis.station;
  } else if (!is_harmless) {
    const Diagnosis diagnosis = diagnose(dialect_, held_, true);
    const std::string why = why_stray();
    // A diagnosis starts with a full stop, which a question does not need.
    const std::size_t skipped = why.ends_with('?') && !diagnosis.text.empty() ? 1 : 0;
    frame = {.kind = Frame::Kind::stray,
             .remark = why + diagnosis.text.substr(skipped),
             .station = diagnosis.station};
  }
  frame.bytes = std::exchange(held_, {});
  listener.on_frame(std::move(frame));
}

void RequestFramer::extend(Character character, Listener& listener) {
  held_ += character.value;
  if (!with_nuls_.empty()) with_nuls_ += character.value;
  reported_ = false;
  if (character.line_error != LineError::none &&
      (line_error_ == LineError::none || character.line_error < line_error_)) {
    line_error_ = character.line_error;
  }
  const End end = find_end();
  if (end == End::not_yet) return;

  state_ = end == End::cut_off ? State::skipping : State::idle;
  Frame frame{.line_error = line_error_};
  if (end == End::cut_off) {
    frame.kind = Frame::Kind::cut_off;
    cut_off_ = held_;
  } else if (end != End::request) {
    frame.kind = Frame::Kind::control;
    frame.station = station_so_far();
    frame.remark = end == End::ack ? "the host accepts the data"
                                   : "the host rejects the data; it is not sent again";
  }
  frame.bytes = std::exchange(held_, {});
  if (!with_nuls_.empty()) frame.bytes = std::exchange(with_nuls_, {});
  listener.on_frame(std::move(frame));
}

RequestFramer::End RequestFramer::find_end() const {
  if (held_.front() != dialect_.opener()) {
    if (held_.size() < 1 + dialect_.header_width() + dialect_.terminator().size())
      return End::not_yet;
    return held_.front() == ascii::ack ? End::ack : End::nak;
  }
  if (held_.size() > longest_message) return End::cut_off;
  if (dialect_.format == 3) return end_by_etx();
  if (dialect_.format != 4) return end_by_length();

  // The byte after a CR ends the frame, even if it is not the LF.
  const bool has_ended = held_.back() == ascii::lf || held_[held_.size() - 2] == ascii::cr;
  return has_ended ? End::request : End::not_yet;
}

RequestFramer::End RequestFramer::end_by_length() const {
  if (held_.size() <= 1 + dialect_.header_width()) return End::not_yet;
  const std::string_view text = std::string_view(held_).substr(1 + dialect_.header_width());
  const TextLength length = measure_text(text);
  if (length.is_unknown) return End::cut_off;
  return text.size() < length.size + dialect_.sum_width() ? End::not_yet : End::request;
}

RequestFramer::End RequestFramer::end_by_etx() const {
  const std::size_t etx = held_.find(ascii::etx);
  if (etx == std::string::npos) return End::not_yet;
  if (etx == 1 + dialect_.header_width() + 2) {
    if (held_.compare(etx - 2, 2, "GG") == 0) return End::ack;
    if (held_.compare(etx - 2, 2, "NN") == 0) return End::nak;
  }
  return held_.size() <= etx + dialect_.sum_width() ? End::not_yet : End::request;
}

std::string RequestFramer::why_unfinished() const {
  if (dialect_.format == 4) return "the frame never ended: format 4 needs <CR><LF> after it";
  if (dialect_.format == 3 && held_.find(ascii::etx) == std::string::npos) {
    return "the frame never ended: format 3 needs <ETX> after the text";
  }
  if (held_.front() != dialect_.opener()) return "the acknowledgement is cut short";
  return fmt::format("the frame is too short for its command and count{}, and the unit waits on",
                     dialect_.sum_check ? " with a sum after them" : "");
}

std::string RequestFramer::why_stray() const {
  const std::string opener = spell(std::string(1, dialect_.opener()));
  if (held_ == "\r\n") {
    return fmt::format("format {} has no <CR><LF>: is the host set to format 4?", dialect_.format);
  }
  if (held_.front() == ascii::stx || held_.front() == ascii::enq) {
    return fmt::format("a request in format {} starts with {}: is the host set to another format?",
                       dialect_.format, opener);
  }
  if (!dialect_.sum_check && held_.size() >= 2 && parse_digits(held_.substr(0, 2), 16)) {
    if (held_.size() == 2) return "this looks like a sum, and the unit's sum check is off";
    if (held_.substr(2) == "\r\n") {
      return fmt::format(
          "this looks like a sum and a line end: is the host set to format 4, sum check on? This "
          "port is set to {}",
          settings_of(dialect_).describe());
    }
  }
  return fmt::format("these bytes are in no frame: a request starts with {}", opener);
}

}  // namespace ttyplc::melsec
