#include "sim/ports/rfc2217.hpp"

#include <algorithm>
#include <array>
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

constexpr std::uint8_t binary = 0;
constexpr std::uint8_t no_go_ahead = 3;
constexpr std::uint8_t com_port = 44;

enum Command : std::uint8_t {
  signature = 0,
  set_baud = 1,
  set_data_bits = 2,
  set_parity = 3,
  set_stop_bits = 4,
  set_control = 5,
  modem_state = 7,
  set_line_mask = 10,
  set_modem_mask = 11,
  purge = 12,
};

constexpr std::uint8_t answer_offset = 100;
constexpr std::size_t max_subnegotiation_bytes = 256;
constexpr std::array parities{Parity::none, Parity::odd, Parity::even, Parity::mark, Parity::space};

template <class... Numbers>
std::string bytes_of(Numbers... numbers) {
  return {static_cast<char>(numbers)...};
}

/// Each switch has three values: `query` reads it, the next turns it on, and the next turns it off.
std::uint8_t apply_switch(bool& is_on, std::uint8_t value, std::uint8_t query) {
  if (value != query) is_on = value == query + 1;
  return static_cast<std::uint8_t>(query + (is_on ? 1 : 2));
}

}  // namespace

std::string Rfc2217::escaped(std::string_view data) {
  std::string bytes;
  for (const char byte : data)
    bytes.append(static_cast<std::uint8_t>(byte) == escape ? 2 : 1, byte);
  return bytes;
}

std::string Rfc2217::receive(std::string_view bytes,
                             const std::function<void(std::string_view)>& on_data) {
  for (const char byte : bytes) {
    if (state_ == State::subnegotiation && !data_.empty()) on_data(std::exchange(data_, {}));
    parse(static_cast<std::uint8_t>(byte));
  }
  if (!data_.empty()) on_data(std::exchange(data_, {}));
  return std::exchange(answers_, {});
}

void Rfc2217::parse(std::uint8_t byte) {
  switch (state_) {
    case State::data:
      if (byte == escape) state_ = State::command;
      if (byte != escape) data_ += static_cast<char>(byte);
      break;
    case State::command: parse_command(byte); break;
    case State::option:
      state_ = State::data;
      negotiate(byte);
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
        run_command(static_cast<std::uint8_t>(subnegotiation_[1]),
                    std::string_view(subnegotiation_).substr(2));
  }
}

void Rfc2217::parse_command(std::uint8_t byte) {
  state_ = State::data;
  if (byte == escape) {
    data_ += static_cast<char>(byte);
  } else if (byte == begin_subnegotiation) {
    state_ = State::subnegotiation;
    subnegotiation_.clear();
  } else if (byte >= will) {
    state_ = State::option;
    verb_ = byte;
  }
}

/// A request that changes nothing gets no answer, or the two sides would answer each other for
/// ever.
void Rfc2217::negotiate(std::uint8_t option) {
  const bool is_about_us = verb_ >= do_option;
  const bool is_wanted = verb_ == will || verb_ == do_option;
  auto is_on = (is_about_us ? our_options_ : their_options_)[option];
  if (is_on == is_wanted) return;
  is_on = is_wanted && (option == binary || option == no_go_ahead || option == com_port);
  const std::uint8_t yes = is_about_us ? will : do_option;
  const std::uint8_t no = is_about_us ? will_not : do_not_option;
  answers_ += bytes_of(escape, is_on ? yes : no, option);
  if (option == com_port && is_on && !is_about_us) notify_carrier(false);
}

/// A value of 0 or an invalid value changes nothing. The answer gives the current setting.
void Rfc2217::run_command(std::uint8_t command, std::string_view value) {
  std::uint32_t number = 0;
  for (const char byte : value) number = (number << 8U) | static_cast<std::uint8_t>(byte);
  const auto is_in_range = [&](std::uint32_t minimum, std::uint32_t maximum) {
    return number >= minimum && number <= maximum;
  };
  SerialFormat& format = settings_.format;
  switch (command) {
    case signature:
      if (value.empty()) answer(command, "ttyplc");
      break;
    case set_baud:
      if (is_in_range(50, 4'000'000)) format.baud = static_cast<int>(number);
      answer(command,
             bytes_of(format.baud >> 24, format.baud >> 16, format.baud >> 8, format.baud));
      break;
    case set_data_bits:
      if (is_in_range(5, 8)) format.data_bits = static_cast<int>(number);
      answer(command, bytes_of(format.data_bits));
      break;
    case set_parity:
      if (is_in_range(1, parities.size())) format.parity = parities.at(number - 1);
      answer(command, bytes_of(std::ranges::find(parities, format.parity) - parities.begin() + 1));
      break;
    case set_stop_bits:
      // 3 is one and a half, which a UART sends as two.
      if (is_in_range(1, 3)) format.stop_bits = number == 1 ? 1 : 2;
      answer(command, bytes_of(number == 3 ? 3 : format.stop_bits));
      break;
    case set_control: answer(command, bytes_of(control(static_cast<std::uint8_t>(number)))); break;
    case modem_state: notify_carrier(false); break;
    case set_modem_mask: modem_mask_ = static_cast<std::uint8_t>(number); [[fallthrough]];
    case set_line_mask:
    case purge: answer(command, value); break;
    default: break;
  }
}

std::uint8_t Rfc2217::control(std::uint8_t value) {
  constexpr std::array flows{FlowControl::none, FlowControl::software, FlowControl::hardware};
  // Flow control towards the client is only stored, since TCP has its own.
  if ((value >= 14 && value <= 16) || value == 18) inbound_flow_ = value;
  if (value == 13 || value == inbound_flow_) return inbound_flow_;
  if (value > 12) value = 0;  // a PLC has no flow control by DCD or DSR
  if (value >= 10) return apply_switch(settings_.has_rts, value, 10);
  if (value >= 7) return apply_switch(settings_.has_dtr, value, 7);
  if (value >= 4) return apply_switch(is_breaking_, value, 4);
  if (value > 0) settings_.flow = flows.at(value - 1U);
  return static_cast<std::uint8_t>(std::ranges::find(flows, settings_.flow) - flows.begin() + 1);
}

void Rfc2217::answer(std::uint8_t command, std::string_view value) {
  answers_ += bytes_of(escape, begin_subnegotiation, com_port, command + answer_offset) +
              escaped(value) + bytes_of(escape, end_subnegotiation);
}

void Rfc2217::notify_carrier(bool has_changed) {
  // CD, DSR and CTS. The bit four places below each one says that it has changed.
  constexpr unsigned lines = 0xB0;
  const unsigned state = (has_carrier_ ? lines : 0) | (has_changed ? lines >> 4U : 0);
  answer(modem_state, bytes_of(state & modem_mask_));
}

std::string Rfc2217::set_carrier(bool is_on) {
  if (std::exchange(has_carrier_, is_on) != is_on && their_options_[com_port] && modem_mask_ != 0)
    notify_carrier(true);
  return std::exchange(answers_, {});
}

}  // namespace ttyplc
