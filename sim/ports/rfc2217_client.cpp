#include "sim/ports/rfc2217_client.hpp"

#include <utility>

#include "base/format.hpp"
#include "sim/ports/com_port_commands.hpp"

namespace ttyplc {

Rfc2217Client::Rfc2217Client(const SerialFormat& format) : format_(format) {
  telnet_.request(Telnet::binary, Telnet::Side::ours);
  telnet_.request(Telnet::binary, Telnet::Side::theirs);
  telnet_.request(Telnet::com_port, Telnet::Side::ours);
}

std::string Rfc2217Client::receive(std::string_view bytes) {
  telnet_.receive(bytes, *this);
  return std::exchange(data_, {});
}

bool Rfc2217Client::is_waiting() const {
  return telnet_.is_pending(Telnet::com_port, Telnet::Side::ours) || !unconfirmed_.empty();
}

std::string Rfc2217Client::problem() const {
  if (!telnet_.is_on(Telnet::com_port, Telnet::Side::ours))
    return "it does not speak RFC 2217. If it is a raw TCP port, write tcp: in place of rfc2217:";
  if (has_refused_format_ || !unconfirmed_.empty())
    return fmt::format("it does not confirm the setting {}. Check --serial", to_string(format_));
  return "";
}

void Rfc2217Client::on_negotiation(std::uint8_t option, Telnet::Side side, bool has_changed) {
  using namespace com_port;
  if (option != Telnet::com_port || side != Telnet::Side::ours || !has_changed ||
      !telnet_.is_on(Telnet::com_port, side))
    return;
  unconfirmed_ = {{set_baud, baud_value(format_.baud)},
                  {set_data_bits, bytes_of(format_.data_bits)},
                  {set_parity, parity_value(format_.parity)},
                  {set_stop_bits, bytes_of(format_.stop_bits)}};
  for (const auto& [command, value] : unconfirmed_)
    telnet_.send_command(static_cast<std::uint8_t>(command), value);
  // A server whose port has no modem lines may not answer these.
  constexpr int no_flow_control = 1;
  constexpr int dtr_on = 8;
  constexpr int rts_on = 11;
  for (const int value : {no_flow_control, dtr_on, rts_on})
    telnet_.send_command(set_control, bytes_of(value));
}

void Rfc2217Client::on_command(std::uint8_t command, std::string_view value) {
  const auto asked = unconfirmed_.extract(command - com_port::answer_offset);
  if (asked && asked.mapped() != value) has_refused_format_ = true;
}

}  // namespace ttyplc
