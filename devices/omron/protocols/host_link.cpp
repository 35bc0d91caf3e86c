// Which frames a port takes as its own requests, and the port's flags.

#include "devices/omron/protocols/host_link.hpp"

#include <utility>

namespace ttyplc::omron {
namespace {

Unanswered ignored(Frame frame, std::string why) {
  return {{.request = std::move(frame.bytes), .result = std::move(why)}, frame.station};
}

}  // namespace

Framer& HostLink::framer() {
  framer_.expect_later_frame(is_in_long_exchange());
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
  if (!is_command && !is_in_long_exchange()) {
    const bool is_lone_cr = frame.bytes.size() == 1;
    return ignored(std::move(frame), is_lone_cr
                                         ? "no reply is under way for this <CR> to continue"
                                         : "these bytes are in no frame: a command starts with @");
  }

  last_line_error_ = LineError::none;
  has_overflowed_ = false;
  request_ = std::move(frame.bytes);
  is_answering_ = true;
  return ServiceTime{.scans = 1, .service = setup_.delay};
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
}

void HostLink::on_reply(ReplyStage stage) {
  if (stage == ReplyStage::started) return;
  is_answering_ = false;
  adopt_setup();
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
    archive("reply_head", reply_head_);
    std::string split(split_command_ == nullptr ? "" : split_command_->header);
    archive("split_command", split);
    split_command_ = find_command(split);
    archive("cursor", service_.cursor, 0U, 4 * plc_.cpu.profile().program_words);
    archive.list("frames_to_send", frames_to_send_);
  });
}

}  // namespace ttyplc::omron
