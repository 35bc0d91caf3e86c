// Which frames a port takes as its own requests, and the port's flags.

#include "devices/omron/protocols/host_link.hpp"

#include <utility>

namespace ttyplc::omron {
namespace {

Unanswered ignored(Frame frame, std::string why) {
  return {{.request = std::move(frame.bytes), .result = std::move(why)}, frame.station};
}

Unanswered noted_cr(std::string meaning, std::optional<int> node) {
  return {{.outcome = Outcome::noted, .request = "\r", .meaning = std::move(meaning)}, node};
}

}  // namespace

Framer& HostLink::framer() {
  // While a request waits, only more of a split command may follow it without an @.
  framer_.expect_later_frame(has_request_ ? request_.size() > 1 && !request_.ends_with("*\r")
                                          : is_in_long_exchange());
  return framer_;
}

Session::Acceptance HostLink::accept(Frame frame, bool is_connected) {
  const std::optional<int> node = frame.station;
  const bool is_own = node == setup_.node;
  const bool is_command = frame.bytes.starts_with('@');
  const bool is_abort = frame.bytes == "@**\r" || (is_own && frame.bytes.compare(3, 2, "XZ") == 0);
  const bool is_cut_off = frame.kind == Frame::Kind::cut_off;

  if (!is_connected && (is_abort || is_cut_off || !is_own)) return ignored(std::move(frame), "");
  if (is_cut_off) {
    has_overflowed_ = true;
    end_exchange();
    return ignored(std::move(frame),
                   fmt::format("no <CR> came within {} bytes", HostLinkFramer::buffer_size));
  }
  if (frame.line_error != LineError::none) {
    last_line_error_ = frame.line_error;
    end_exchange();
    return ignored(std::move(frame),
                   "a character arrived damaged, and the PLC ignores such a frame");
  }
  if (!setup_.is_host_link) {
    return ignored(std::move(frame),
                   fmt::format("DM{} has set this port to another protocol than Host Link",
                               port_.layout.setup_number));
  }
  if (is_abort) return abort(std::move(frame));
  if (is_command && !is_own) {
    end_exchange();  // the host has turned to another node
    return ignored(std::move(frame), node ? fmt::format("node {:02} is not on this line", *node)
                                          : "the node is not two decimal digits");
  }
  if (is_command && frame.bytes.size() < shortest_command) {
    return ignored(std::move(frame),
                   "the frame is too short for a header and an FCS, and the PLC discards it");
  }
  if (frame.bytes == "\r") {
    if (is_answering_) return take_early_cr();
    if (frames_to_send_.empty())
      return noted_cr("ignored: no reply is under way for it to continue", std::nullopt);
  } else if (!is_command && (has_request_ || !is_in_long_exchange())) {
    return ignored(std::move(frame), "these bytes are in no frame: a command starts with @");
  }

  last_line_error_ = LineError::none;
  has_overflowed_ = false;
  request_ = std::move(frame.bytes);
  has_request_ = is_answering_ = true;
  return ServiceTime{.scans = 1, .service = setup_.delay};
}

/// Some hosts send CRs all the time while they wait. One that comes while a frame of a long reply
/// is being sent asks for one more frame. Any other changes nothing.
Unanswered HostLink::take_early_cr() {
  if (has_request_ || early_crs_ >= frames_to_send_.size())
    return noted_cr("ignored: a reply is on its way already", setup_.node);
  ++early_crs_;
  return noted_cr("early: it takes effect when the current frame has been sent", setup_.node);
}

std::optional<Frame> HostLink::take_postponed() {
  if (early_crs_ == 0) return std::nullopt;
  if (has_request_ || framer_.has_bytes()) {
    early_crs_ = 0;  // the host has gone on to something else
    return std::nullopt;
  }
  --early_crs_;
  return Frame{.bytes = "\r"};
}

/// XZ is for one node, and @** is for all of them.
Unanswered HostLink::abort(Frame frame) {
  if (frame.station) {
    if (const auto good = check_frame(FrameParts(frame.bytes), longest_first_frame); !good)
      return ignored(std::move(frame), good.error().why + "; XZ never gets a reply");
  }
  end_exchange();
  return {{.outcome = Outcome::noted,
           .request = std::move(frame.bytes),
           .meaning = frame.station ? "abort the exchange" : "every node: drop any exchange"},
          frame.station,
          true};
}

void HostLink::end_exchange() {
  split_command_ = nullptr;
  frames_to_send_.clear();
  early_crs_ = 0;
}

void HostLink::on_reply(ReplyStage stage) {
  if (stage == ReplyStage::cancelled) take_back_frame();
  if (stage != ReplyStage::ended) has_request_ = false;
  is_answering_ = stage == ReplyStage::started || has_request_;
  adopt_setup();
}

/// A long reply must never go on with a frame left out. If its first frame was not sent, the host
/// knows nothing of it, and it ends.
void HostLink::take_back_frame() {
  if (later_frame_.empty()) {
    frames_to_send_.clear();
  } else {
    frames_to_send_.insert(frames_to_send_.begin(), std::exchange(later_frame_, {}));
  }
}

void HostLink::adopt_setup() {
  if (!is_between_exchanges() || plc_.switch_is_on) return;
  setup_ = PortSetup::read(plc_.cpu.memory(), port_.layout).value_or(PortSetup{});
}

void HostLink::refresh() {
  Memory& memory = plc_.cpu.memory();
  const SerialPort& layout = port_.layout;
  if (memory.get(layout.reset)) {
    end_exchange();
    last_line_error_ = LineError::none;
    has_overflowed_ = false;
    memory.set(layout.reset, false);
  }
  adopt_setup();

  // LineError has the same numbers as the CPU's error code.
  memory.set_bits(layout.error_code(), 2, static_cast<unsigned>(last_line_error_));
  memory.set(layout.has_error(), last_line_error_ != LineError::none);
  memory.set(layout.is_ready(), !port_.buffers.outbox);
  memory.set(layout.has_overflowed(), has_overflowed_);
}

void HostLink::power_on() {
  HostLink fresh(plc_, port_);
  copy_state(fresh, *this);
  adopt_setup();
}

void HostLink::serialize(Archive& archive) {
  archive.list("list", service_.list, [&](std::string_view index, ListItem& item) {
    archive.within(index, [&] { item.serialize(archive, plc_.cpu.memory()); });
  });
  archive.within("link", [&] {
    archive("setup", setup_);
    framer_.serialize(archive);
    archive("last_flaw", last_line_error_, LineError::none, LineError::overrun);
    archive("has_overflowed", has_overflowed_);
    archive("request", request_);
    archive("is_answering", is_answering_);
    archive.added("has_request", has_request_);
    archive.added("early_crs", early_crs_);
    archive.added("later_frame", later_frame_);
    archive("reply_head", reply_head_);
    std::string split(split_command_ == nullptr ? "" : split_command_->header);
    archive("split_command", split);
    split_command_ = find_command(split);
    archive("cursor", service_.cursor, 0U, 4 * plc_.cpu.profile().program_words);
    archive.list("frames_to_send", frames_to_send_);
  });
}

}  // namespace ttyplc::omron
