#include "devices/omron/protocols/free_port.hpp"

#include "base/notation.hpp"
#include "base/text.hpp"

namespace ttyplc::omron {

unsigned FreePort::setup(unsigned offset) const {
  return plc_.cpu.memory().get(area::dm.word(plc_.port->setup + offset));
}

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

void FreePort::receive(Character character, Listener& listener) {
  hold(character.value);
  const std::string end = end_code();
  if (character.line_error != LineError::none) {
    scrap(listener, "a character arrived damaged, and the message with it");
  } else if (!held().starts_with(start_code())) {
    scrap(listener, fmt::format("a message starts with {}, by the PC Setup", spell(start_code())));
  } else if ((!end.empty() && held().size() > start_code().size() && held().ends_with(end)) ||
             held().size() >= start_code().size() + count() + end.size()) {
    announce(listener);
  }
}

/// With no end code, a program may read what there is by its count.
void FreePort::on_idle(Listener& listener) {
  if (end_code().empty() && held().size() > start_code().size()) announce(listener);
  StreamUnit::on_idle(listener);
}

Exchange FreePort::serve() {
  std::string_view data = request().substr(std::min(request().size(), start_code().size()));
  const bool has_ended = !end_code().empty() && data.ends_with(end_code());
  if (has_ended) data.remove_suffix(end_code().size());
  Exchange exchange{.outcome = Outcome::served,
                    .request = std::string(request()),
                    .meaning = counted(data.size(), "byte") + " for the program",
                    .result = "they wait for its RXD"};
  PortBuffers& buffers = plc_.buffers;
  if (buffers.is_complete) {
    buffers.has_overflowed = true;
    exchange.outcome = Outcome::silent;
    exchange.result = "lost: the program has not read the last message with RXD";
  } else {
    buffers.inbox = (buffers.inbox + std::string(data)).substr(0, buffer_size);
    buffers.is_complete = has_ended || buffers.inbox.size() >= count();
  }
  return exchange;
}

std::string FreePort::why_unfinished() const {
  return "the program gets nothing until " + (end_code().empty() ? "data" : spell(end_code())) +
         " has come";
}

Exchange FreePort::speak() {
  const std::string data = plc_.buffers.begin_sending();
  return {.reply = start_code() + data + end_code(),
          .result = "TXD: the program sends " + counted(data.size(), "byte")};
}

void FreePort::show_flags() {
  Memory& memory = plc_.cpu.memory();
  memory.set(plc_.port->flags + 6, plc_.buffers.is_complete);
  memory.set(plc_.port->flags + 7, plc_.buffers.has_overflowed);
  memory.set(plc_.port->received, to_bcd(static_cast<unsigned>(plc_.buffers.inbox.size())));
}

}  // namespace ttyplc::omron
