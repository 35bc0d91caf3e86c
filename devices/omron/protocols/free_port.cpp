#include "devices/omron/protocols/free_port.hpp"

#include "base/notation.hpp"
#include "base/text.hpp"

namespace ttyplc::omron {

unsigned FreePort::setup(unsigned offset) const { return memory_.get(port_.layout.setup + offset); }

std::string FreePort::start_code() const {
  return (setup(3) & 0x0F00U) == 0 ? "" : std::string(1, static_cast<char>(low_byte(setup(4))));
}

std::string FreePort::end_code() const {
  const unsigned choice = setup(3) >> 12U;
  if (choice == 0) return "";
  return choice == 1 ? std::string(1, static_cast<char>(high_byte(setup(4)))) : "\r\n";
}

std::size_t FreePort::count() const {
  return end_code().empty() && high_byte(setup(4)) != 0 ? high_byte(setup(4)) : buffer_size;
}

void FreePort::drop_message(Listener& listener, std::string why) {
  report(listener, Frame::Kind::stray, held(), std::move(why));
  clear();
}

void FreePort::push(Character character, Listener& listener) {
  hold(character.value);
  const std::string end = end_code();
  if (character.line_error != LineError::none) {
    drop_message(listener, "a character arrived damaged, and the message with it");
  } else if (!held().starts_with(start_code())) {
    drop_message(listener,
                 fmt::format("a message starts with {}, by the PC Setup", spell(start_code())));
  } else if ((!end.empty() && held().size() > start_code().size() && held().ends_with(end)) ||
             held().size() >= start_code().size() + count() + end.size()) {
    finish_message(listener);
  }
}

/// With no end code, the program may read the bytes that have come so far.
void FreePort::on_idle(Listener& listener) {
  if (end_code().empty() && held().size() > start_code().size()) finish_message(listener);
  StreamSession::on_idle(listener);
}

Exchange FreePort::serve() {
  std::string_view data = request().substr(std::min(request().size(), start_code().size()));
  const bool has_ended = !end_code().empty() && data.ends_with(end_code());
  if (has_ended) data.remove_suffix(end_code().size());
  Exchange exchange{.outcome = Outcome::served,
                    .request = std::string(request()),
                    .meaning = counted(data.size(), "byte") + " for the program",
                    .result = "they wait for its RXD"};
  PortBuffers& buffers = port_.buffers;
  if (buffers.is_complete) {
    buffers.has_overflowed = true;
    exchange.outcome = Outcome::silent;
    exchange.result = "lost: the program has not read the last message with RXD";
  } else {
    buffers.inbox = (buffers.inbox + std::string(data)).substr(0, buffer_size);
    buffers.is_complete = has_ended || buffers.inbox.size() >= count();
    add_protocol_mismatch(exchange.result, exchange.request, link_settings());
  }
  return exchange;
}

std::string FreePort::why_unfinished() const {
  return "the program gets nothing until " + (end_code().empty() ? "data" : spell(end_code())) +
         " has come";
}

Exchange FreePort::take_message() {
  const std::string data = port_.buffers.begin_sending();
  return {.reply = start_code() + data + end_code(),
          .result = "TXD: the program sends " + counted(data.size(), "byte")};
}

void FreePort::show_flags() {
  const auto& [layout, buffers] = port_;
  memory_.set(layout.has_received(), buffers.is_complete);
  memory_.set(layout.has_overflowed(), buffers.has_overflowed);
  memory_.set(layout.received, to_bcd(static_cast<unsigned>(buffers.inbox.size())));
}

}  // namespace ttyplc::omron
