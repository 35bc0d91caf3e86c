#include "sim/ports/host_settings.hpp"

#include <algorithm>
#include <bit>

#include "base/text.hpp"

namespace ttyplc {
namespace {

bool parity_bit(unsigned data, Parity parity) {
  if (parity == Parity::mark || parity == Parity::space) return parity == Parity::mark;
  return (std::popcount(data) % 2 == 1) == (parity == Parity::even);
}

/// The line's level in each of the sender's bit times.
std::vector<bool> levels_of(std::string_view bytes, const SerialFormat& format) {
  std::vector<bool> levels;
  for (const char byte : bytes) {
    const unsigned data = static_cast<unsigned char>(byte) & ((1U << format.data_bits) - 1);
    levels.push_back(false);
    for (int bit = 0; bit < format.data_bits; ++bit) levels.push_back(((data >> bit) & 1U) != 0);
    if (format.parity != Parity::none) levels.push_back(parity_bit(data, format.parity));
    levels.insert(levels.end(), static_cast<std::size_t>(format.stop_bits), true);
  }
  return levels;
}

/// A pty may not show whether parity is even or off.
std::string_view name_of(Parity parity, Parity plc_parity) {
  switch (parity) {
    case Parity::even: return plc_parity == Parity::odd ? "no odd" : "even";
    case Parity::odd: return "odd";
    case Parity::mark: return "mark";
    case Parity::space: return "space";
    default: return "no";
  }
}

std::string describe_baud(int baud) {
  if (baud == 0) return "an unusual baud rate";
  const bool is_usual = baud == 110 || baud % 150 == 0;
  return is_usual ? fmt::format("{} baud", baud) : fmt::format("an unusual baud rate of {}", baud);
}

/// For an impossible baud rate, any rate that no PLC uses will do.
double baud_of(const SerialFormat& format) { return format.baud > 0 ? format.baud : 14400; }

std::vector<std::string> mismatches_of(const SerialFormat& format, const SerialFormat& plc) {
  std::vector<std::string> mismatches;
  if (format.baud != plc.baud) mismatches.push_back(describe_baud(format.baud));
  if (format.data_bits != plc.data_bits)
    mismatches.push_back(fmt::format("{} data bits", format.data_bits));
  if (format.parity != plc.parity)
    mismatches.push_back(fmt::format("{} parity", name_of(format.parity, plc.parity)));
  return mismatches;
}

}  // namespace

std::string HostSettings::sure_failure(const SerialFormat& plc) const {
  const std::vector<std::string> mismatches = mismatches_of(format, plc);
  if (mismatches.empty())
    return is_cooked ? "the host's port is in line-editing mode, which changes the replies" : "";
  return fmt::format(
      "the host uses {}, and the PLC uses {}. On a cable, neither could read the other",
      format.baud > 0 ? to_string(format) : "another speed", to_string(plc));
}

std::string HostSettings::warning(const SerialFormat& plc, bool is_strict) const {
  std::vector<std::string> mismatches = mismatches_of(format, plc);
  // An extra stop bit does no harm: the receiver sees an idle line.
  const bool lacks_stop_bit = format.stop_bits < plc.stop_bits;
  if (lacks_stop_bit || !mismatches.empty()) {
    std::string_view outcome = is_strict ? "Each gets what it would on a cable"
                                         : "It is served here, but would not be on a cable";
    if (mismatches.empty()) outcome = "Most receivers accept that, but the PLC's may not";
    if (lacks_stop_bit) mismatches.emplace_back("1 stop bit");
    return fmt::format("the host is set to {}, and the PLC to {}. {}", listed(mismatches, "and"),
                       to_string(plc), outcome);
  }
  if (is_cooked) {
    return "the host has not made the port raw, so replies will be echoed or altered. "
           "`stty raw -echo` makes it so";
  }
  if (has_dtr && has_rts) return "";
  const std::string_view one = has_dtr ? "RTS" : "DTR";
  return fmt::format("the host has {} off. On a cable with modem lines, the PLC might not answer",
                     has_dtr || has_rts ? one : "DTR and RTS");
}

std::vector<Character> across(std::string_view bytes, const SerialFormat& sender,
                              const SerialFormat& receiver) {
  const std::vector<bool> levels = levels_of(bytes, sender);
  const double bit_time = baud_of(sender) / baud_of(receiver);
  std::vector<Character> received;
  for (std::size_t edge = 0; edge < levels.size(); ++edge) {
    if (levels[edge] || (edge > 0 && !levels[edge - 1])) continue;
    std::size_t looked_at = edge;
    const auto sample = [&](int bit) {
      looked_at = edge + static_cast<std::size_t>((bit + 0.5) * bit_time);
      return looked_at >= levels.size() || levels[looked_at];
    };
    if (sample(0)) continue;  // too short for a start bit

    unsigned data = 0;
    int bit = 0;
    for (; bit < receiver.data_bits; ++bit) data |= sample(bit + 1) ? 1U << bit : 0;
    Character& character = received.emplace_back(Character{static_cast<char>(data)});
    if (receiver.parity != Parity::none && sample(++bit) != parity_bit(data, receiver.parity))
      character.line_error = LineError::parity;
    if (!sample(++bit)) character.line_error = LineError::framing;
    edge = looked_at;
  }
  return received;
}

}  // namespace ttyplc
