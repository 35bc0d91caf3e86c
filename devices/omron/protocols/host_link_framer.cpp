#include "devices/omron/protocols/host_link_framer.hpp"

#include <algorithm>
#include <utility>

#include "base/notation.hpp"
#include "devices/omron/protocols/frame.hpp"

namespace ttyplc::omron {

void HostLinkFramer::push(Character character, Listener& listener) {
  const char byte = character.value;
  if (held_.empty() && byte == ascii::lf) {  // many hosts end with CR LF
    listener.on_frame({.kind = Frame::Kind::control, .bytes = {byte}, .remark = "ignored"});
    return;
  }
  if (expects_later_frame_) {
    if (held_.empty() && byte != ascii::cr) listener.on_message_start();
  } else if (byte == '@' && !is_in_message()) {
    // A first frame starts at an @, and the bytes before that are skipped.
    const bool has_strays = !held_.empty();
    on_hang_up(listener);
    has_stray_start_ = has_strays;
    listener.on_message_start();
  }

  held_ += byte;
  has_reported_held_ = false;
  if (character.line_error != LineError::none) line_error_ = character.line_error;
  if (byte == ascii::cr) {
    finish(Frame::Kind::message, listener);
  } else if (held_.size() >= buffer_size) {
    finish(Frame::Kind::cut_off, listener);
  }
}

void HostLinkFramer::finish(Frame::Kind kind, Listener& listener) {
  expects_later_frame_ =
      kind == Frame::Kind::message && held_.size() > 1 && !held_.ends_with("*\r");
  const auto node = node_of(held_);
  listener.on_frame({.kind = kind,
                     .bytes = std::exchange(held_, {}),
                     .line_error = std::exchange(line_error_, LineError::none),
                     .station = node,
                     .has_stray_start = std::exchange(has_stray_start_, false)});
}

void HostLinkFramer::on_idle(Listener& listener) {
  if (held_.empty() || std::exchange(has_reported_held_, true)) return;
  listener.on_frame({.kind = Frame::Kind::stray,
                     .bytes = held_,
                     .remark = is_in_message() || expects_later_frame_
                                   ? "the frame never ended: it needs its FCS, * and <CR>"
                                   : "these bytes are in no frame: a command starts with @",
                     .station = node_of(held_)});
}

void HostLinkFramer::on_hang_up(Listener& listener) {
  on_idle(listener);
  held_.clear();
  has_reported_held_ = false;
  has_stray_start_ = false;
  line_error_ = LineError::none;
}

std::string_view HostLinkFramer::data_of(std::string_view reply) const {
  const std::string_view body = FrameParts(reply).body;
  if (!body.starts_with('@') || body.size() < address_width + header_width) return body;
  const std::string_view header = body.substr(address_width, header_width);
  constexpr std::size_t end_code_width = 2;
  std::size_t start = address_width + header_width;
  if (header == "QQ") start += header_width;
  if (header != "TS" && header != "EX") start += end_code_width;
  return body.substr(std::min(start, body.size()));
}

std::string HostLinkFramer::with_wrong_checksum(std::string reply) const {
  if (reply.size() <= 1) return reply;
  const std::size_t at = FrameParts(reply).body.size();
  return reply.replace(at, 2, fcs_of(reply.substr(0, at) + '\x01'));
}

std::string HostLinkFramer::with_station(std::string reply, int station) const {
  if (!reply.starts_with('@') || reply.size() <= address_width + header_width) return reply;
  const FrameParts frame(reply);
  return seal(fmt::format("@{:02}{}", station, frame.body.substr(address_width)), frame.is_last);
}

void HostLinkFramer::serialize(Archive& archive) {
  archive("held", held_);
  archive("has_reported_held", has_reported_held_);
  archive.added("has_stray_start", has_stray_start_);
  archive("flaw", line_error_, LineError::none, LineError::overrun);
}

}  // namespace ttyplc::omron
