#include "sim/ports/telnet.hpp"

#include <utility>

namespace ttyplc {
namespace {

// Telnet's commands: SE, SB, WILL, WONT, DO, DONT and IAC.
constexpr std::uint8_t end_subnegotiation = 240;
constexpr std::uint8_t begin_subnegotiation = 250;
constexpr std::uint8_t will = 251;
constexpr std::uint8_t will_not = 252;
constexpr std::uint8_t do_option = 253;
constexpr std::uint8_t do_not_option = 254;
constexpr std::uint8_t escape = 255;

constexpr std::size_t max_subnegotiation_bytes = 256;

void append_escaped(std::string& bytes, char byte) {
  bytes.append(static_cast<std::uint8_t>(byte) == escape ? 2 : 1, byte);
}

}  // namespace

std::string Telnet::encode(std::string_view data) const {
  // A client that has never spoken about binary mode may know nothing of Telnet.
  const bool has_refused_binary =
      ours_.negotiated[binary] && !ours_.pending[binary] && !ours_.on[binary];
  std::string bytes;
  for (const char byte : data) {
    append_escaped(bytes, byte);
    if (byte == '\r' && has_refused_binary) bytes += '\0';
  }
  return bytes;
}

void Telnet::receive(std::string_view bytes, Listener& listener) {
  for (const char byte : bytes) parse(static_cast<std::uint8_t>(byte), listener);
}

void Telnet::parse(std::uint8_t byte, Listener& listener) {
  switch (state_) {
    case State::data:
      if (byte == escape) state_ = State::command;
      if (byte != escape) take_data(static_cast<char>(byte), listener);
      break;
    case State::command: parse_command(byte, listener); break;
    case State::option:
      state_ = State::data;
      negotiate(byte, listener);
      break;
    case State::subnegotiation:
      if (byte == escape) state_ = State::subnegotiation_command;
      if (byte != escape && subnegotiation_.size() < max_subnegotiation_bytes)
        subnegotiation_ += static_cast<char>(byte);
      break;
    case State::subnegotiation_command:
      state_ = byte == escape ? State::subnegotiation : State::data;
      if (byte == escape && subnegotiation_.size() < max_subnegotiation_bytes)
        subnegotiation_ += static_cast<char>(byte);
      if (byte == end_subnegotiation && subnegotiation_.size() >= 2 &&
          subnegotiation_[0] == com_port)
        listener.on_command(static_cast<std::uint8_t>(subnegotiation_[1]),
                            std::string_view(subnegotiation_).substr(2));
  }
}

void Telnet::parse_command(std::uint8_t byte, Listener& listener) {
  state_ = State::data;
  if (byte == escape) {
    take_data(static_cast<char>(byte), listener);
  } else if (byte == begin_subnegotiation) {
    state_ = State::subnegotiation;
    subnegotiation_.clear();
  } else if (byte >= will) {
    state_ = State::option;
    verb_ = byte;
  }
}

/// Until binary mode is agreed, Telnet sends a CR as CR NUL.
void Telnet::take_data(char byte, Listener& listener) {
  const bool follows_cr = std::exchange(is_after_cr_, byte == '\r' && !theirs_.on[binary]);
  if (byte != 0 || !follows_cr) listener.on_data(byte);
}

/// An answer, or a request that changes nothing, gets no reply. Otherwise the two ends would reply
/// to each other for ever.
void Telnet::negotiate(std::uint8_t option, Listener& listener) {
  const Side side = verb_ >= do_option ? Side::ours : Side::theirs;
  const bool is_wanted = verb_ == will || verb_ == do_option;
  Options& known = options(side);
  const bool was_on = known.on[option];
  known.on[option] = is_wanted && (option == binary || option == no_go_ahead || option == com_port);
  if (!known.pending[option] && was_on != is_wanted) send_verb(option, side, known.on[option]);
  known.pending[option] = false;
  known.negotiated[option] = true;
  listener.on_negotiation(option, side, known.on[option] != was_on);
}

void Telnet::request(Option option, Side side) {
  Options& known = options(side);
  if (known.negotiated[option]) return;
  known.negotiated[option] = known.pending[option] = true;
  send_verb(option, side, true);
}

void Telnet::send_verb(std::uint8_t option, Side side, bool is_yes) {
  const std::uint8_t yes = side == Side::ours ? will : do_option;
  const std::uint8_t no = side == Side::ours ? will_not : do_not_option;
  output_ +=
      {static_cast<char>(escape), static_cast<char>(is_yes ? yes : no), static_cast<char>(option)};
}

void Telnet::send_command(std::uint8_t command, std::string_view value) {
  output_ += {static_cast<char>(escape), static_cast<char>(begin_subnegotiation),
              static_cast<char>(com_port), static_cast<char>(command)};
  for (const char byte : value) append_escaped(output_, byte);
  output_ += {static_cast<char>(escape), static_cast<char>(end_subnegotiation)};
}

std::string Telnet::take_output() { return std::exchange(output_, {}); }

}  // namespace ttyplc
