#include "sim/ports/rfc2217.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "sim/ports/com_port_commands.hpp"

namespace ttyplc {
namespace {

/// Each switch has three values: `query` reads it, the next turns it on, and the next turns it off.
std::uint8_t apply_switch(bool& is_on, std::uint8_t value, std::uint8_t query) {
  if (value != query) is_on = value == query + 1;
  return static_cast<std::uint8_t>(query + (is_on ? 1 : 2));
}

}  // namespace

std::string Rfc2217::receive(std::string_view bytes,
                             const std::function<void(std::string_view)>& on_data) {
  // A command starts with FF. The data before it must be given out with the old settings.
  while (!bytes.empty()) {
    const std::string_view piece = bytes.substr(0, bytes.find('\xFF', 1));
    bytes.remove_prefix(piece.size());
    telnet_.receive(piece, *this);
    if (!data_.empty()) on_data(std::exchange(data_, {}));
  }
  return telnet_.take_output();
}

void Rfc2217::on_negotiation(std::uint8_t option, Telnet::Side side, bool has_changed) {
  using enum Telnet::Side;
  // pyserial, for one, sends binary data, but leaves it to the server to ask for binary mode.
  telnet_.request(Telnet::binary, theirs);
  telnet_.request(Telnet::binary, ours);
  telnet_.request(Telnet::com_port, theirs);
  if (option == Telnet::com_port && side == theirs && has_changed &&
      telnet_.is_on(Telnet::com_port, theirs))
    notify_carrier(false);
}

/// A value of 0 or an invalid value changes nothing. The answer gives the current setting.
void Rfc2217::on_command(std::uint8_t command, std::string_view value) {
  using namespace com_port;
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
      answer(command, baud_value(format.baud));
      break;
    case set_data_bits:
      if (is_in_range(5, 8)) format.data_bits = static_cast<int>(number);
      answer(command, bytes_of(format.data_bits));
      break;
    case set_parity:
      if (is_in_range(1, parities.size())) format.parity = parities.at(number - 1);
      answer(command, parity_value(format.parity));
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
  telnet_.send_command(static_cast<std::uint8_t>(command + com_port::answer_offset), value);
}

void Rfc2217::notify_carrier(bool has_changed) {
  // CD, DSR and CTS. The bit four places below each one says that it has changed.
  constexpr unsigned lines = 0xB0;
  const unsigned state = (has_carrier_ ? lines : 0) | (has_changed ? lines >> 4U : 0);
  answer(com_port::modem_state, com_port::bytes_of(state & modem_mask_));
}

std::string Rfc2217::set_carrier(bool is_on) {
  if (std::exchange(has_carrier_, is_on) != is_on &&
      telnet_.is_on(Telnet::com_port, Telnet::Side::theirs) && modem_mask_ != 0)
    notify_carrier(true);
  return telnet_.take_output();
}

}  // namespace ttyplc
