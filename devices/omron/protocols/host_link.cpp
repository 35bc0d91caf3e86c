// The port: how it cuts frames from the host's bytes, and which of them it takes for its own.

#include "devices/omron/protocols/host_link.hpp"

#include <utility>

#include "base/notation.hpp"
#include "base/text.hpp"

namespace ttyplc::omron {
namespace {

constexpr std::size_t buffer_size = 280;

std::optional<int> node_of(std::string_view bytes) {
  const auto number = bytes.starts_with('@') && bytes.size() > 3
                          ? parse_digits(bytes.substr(1, 2), 10)
                          : std::nullopt;
  return number ? std::optional(static_cast<int>(*number)) : std::nullopt;
}

void ignore(std::string bytes, std::string why, LinkUnit::Listener& listener) {
  const auto node = node_of(bytes);
  listener.on_unanswered({.request = std::move(bytes), .result = std::move(why)}, node);
}

}  // namespace

void HostLink::receive(Character character, Listener& listener) {
  const char byte = character.value;
  if (held_.empty()) {
    if (byte == ascii::lf) return;  // many hosts end with CR LF
    listener.on_reply_dropped("the host sent more before this frame was answered");
  }
  // Outside a long exchange, a frame starts at an @ and what came before it is skipped.
  if (byte == '@' && !held_.starts_with('@') && !is_in_long_exchange()) on_hang_up(listener);

  held_ += byte;
  if (character.line_error != LineError::none) line_error_ = character.line_error;
  if (byte == ascii::cr) {
    has_reported_held_ = false;
    take_frame(std::exchange(held_, {}), listener);
  } else if (held_.size() >= buffer_size) {
    has_overflowed_ = true;
    end_exchange();
    ignore(std::exchange(held_, {}), fmt::format("no <CR> came within {} bytes", buffer_size),
           listener);
  }
}

void HostLink::report_held(Listener& listener) {
  if (held_.empty() || std::exchange(has_reported_held_, true)) return;
  const bool is_frame = held_.starts_with('@') || is_in_long_exchange();
  ignore(held_,
         is_frame ? "the frame never ended: it needs its FCS, * and <CR>"
                  : "these bytes are in no frame: a command starts with @",
         listener);
}

void HostLink::on_idle(Listener& listener) { report_held(listener); }

void HostLink::on_hang_up(Listener& listener) {
  report_held(listener);
  held_.clear();
  has_reported_held_ = false;
  line_error_ = LineError::none;
}

void HostLink::take_frame(std::string bytes, Listener& listener) {
  const auto node = node_of(bytes);
  const bool is_command = bytes.starts_with('@');
  const bool is_abort = bytes == "@**\r" || (node == station() && bytes.compare(3, 2, "XZ") == 0);
  const LineError line_error = std::exchange(line_error_, LineError::none);
  if (!listener.is_connected() && (is_abort || node != station())) {
    ignore(std::move(bytes), "", listener);
  } else if (line_error != LineError::none) {
    last_line_error_ = line_error;
    end_exchange();
    ignore(std::move(bytes), "a character arrived damaged, and the PLC ignores such a frame",
           listener);
  } else if (!setup_.is_host_link) {
    ignore(std::move(bytes),
           fmt::format("DM{} has set this port to another protocol than Host Link", port_.setup),
           listener);
  } else if (is_abort) {
    abort(std::move(bytes), node, listener);
  } else if (is_command && node != station()) {
    end_exchange();  // the host has turned to another node
    std::string why = node ? fmt::format("node {:02} is not on this line", *node)
                           : "the node is not two decimal digits";
    ignore(std::move(bytes), std::move(why), listener);
  } else if (is_command || is_in_long_exchange()) {
    last_line_error_ = LineError::none;
    has_overflowed_ = false;
    request_ = std::move(bytes);
    is_answering_ = true;
    listener.on_request({.scans = 1, .service = setup_.delay});
  } else {
    const bool is_lone_cr = bytes.size() == 1;
    ignore(std::move(bytes),
           is_lone_cr ? "no reply is under way for this <CR> to continue"
                      : "these bytes are in no frame: a command starts with @",
           listener);
  }
}

void HostLink::abort(std::string bytes, std::optional<int> node, Listener& listener) {
  if (node) {
    const Frame frame(bytes);
    if (const auto good = check_frame(frame, longest_first_frame); !good) {
      ignore(std::move(bytes), good.error().why + "; XZ never gets a reply", listener);
      return;
    }
  }
  end_exchange();
  listener.on_reply_cut();
  listener.on_unanswered({.outcome = Outcome::noted,
                          .request = std::move(bytes),
                          .meaning = node ? "abort the exchange" : "every node: drop any exchange"},
                         node);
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

/// New settings wait until the exchange that brought them is over.
void HostLink::adopt_setup() {
  if (!is_between_exchanges() || plc_.switch_is_on) return;
  setup_ = PortSetup::read(plc_.cpu.memory(), port_).value_or(PortSetup{});
}

void HostLink::refresh() {
  Memory& memory = plc_.cpu.memory();
  if (memory.get(port_.reset)) {
    end_exchange();
    last_line_error_ = LineError::none;
    has_overflowed_ = false;
  }
  adopt_setup();

  const auto error = static_cast<unsigned>(last_line_error_);  // Flaw counts as the CPU does
  memory.set(port_.flags, (error & 1U) != 0);
  memory.set(port_.flags + 1, (error & 2U) != 0);
  memory.set(port_.flags + 4, error != 0);
  memory.set(port_.flags + 7, has_overflowed_);
  for (const SerialPort& port : {rs232c_port, peripheral_port}) {
    memory.set(port.reset, false);
    memory.set(port.flags + 5, true);  // ready to send
  }
  memory.set(port_.flags + 5, !plc_.buffers.outbox);
}

void HostLink::restart() {
  HostLink fresh(plc_);
  copy_state(fresh, *this);
  adopt_setup();
}

void HostLink::serialize(Archive& archive) {
  archive("setup", setup_);
  archive("held", held_);
  archive("has_reported_held", has_reported_held_);
  archive("flaw", line_error_, LineError::none, LineError::overrun);
  archive("last_flaw", last_line_error_, LineError::none, LineError::overrun);
  archive("has_overflowed", has_overflowed_);
  archive("request", request_);
  archive("is_answering", is_answering_);
  archive("reply_head", reply_head_);
  std::string split(split_command_ == nullptr ? "" : split_command_->header);
  archive("split_command", split);
  split_command_ = find_command(split);
  archive("cursor", cursor_, 0U, 4 * Plc::program_words);
  archive.list("frames_to_send", frames_to_send_);
}

bool HostLink::refuse_next(unsigned code) {
  forced_refusal_ = find_end_code(code);
  return forced_refusal_ != nullptr;
}

}  // namespace ttyplc::omron
