#include "devices/api/link_settings.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <vector>

#include "base/format.hpp"
#include "base/notation.hpp"
#include "base/text.hpp"

namespace ttyplc {
namespace {

using Guess = std::optional<LinkSettings>;

bool is_capital(char byte) { return byte >= 'A' && byte <= 'Z'; }
unsigned value_of_byte(char byte) { return static_cast<unsigned char>(byte); }

bool ends_with_sum(std::string_view body) {
  if (body.size() <= 2) return false;
  unsigned sum = 0;
  for (const char byte : body.substr(0, body.size() - 2)) sum += value_of_byte(byte);
  return same_name(body.substr(body.size() - 2), hex(sum, 2));
}

/// Whether a computer link header of this width is there, with the start of a command after it.
bool has_header(std::string_view body, std::size_t width) {
  if (body.size() <= width || body.substr(width - 2, 2) != "FF") return false;
  const std::string_view wait = body.substr(std::min(body.size(), width + 2), 1);
  return parse_digits(body.substr(0, width - 2), 16) &&
         std::ranges::all_of(body.substr(width, 2), is_capital) &&
         (wait.empty() || parse_digits(wait, 16));
}

/// `body` is a whole request after its first byte, without any CR LF. Nothing if its length is
/// wrong both with a sum and without one.
std::optional<bool> has_sum(std::string_view body, std::size_t header_width, TextMeasure measure) {
  if (const std::size_t etx = body.find(ascii::etx); etx != std::string_view::npos) {
    const std::size_t after = body.size() - etx - 1;
    return after == 0 || after == 2 ? std::optional(after == 2) : std::nullopt;
  }
  if (measure == nullptr) return ends_with_sum(body);
  const std::string_view text = body.substr(header_width);
  const auto size = measure(text);
  if (size == text.size()) return ends_with_sum(body) ? std::nullopt : std::optional(false);
  if (size == text.size() - 2 || ends_with_sum(body)) return true;
  return std::nullopt;
}

Guess guess_computer_link(std::string_view bytes, bool is_whole, TextMeasure measure) {
  const char opener = bytes.front();
  if (opener != ascii::enq && opener != ascii::stx) return std::nullopt;
  const std::string_view frame = bytes.substr(1, bytes.find(opener, 1) - 1);
  const std::string_view body = frame.substr(0, frame.find_first_of("\r\n"));
  const bool has_block = opener == ascii::enq && !has_header(body, 4);
  const std::size_t width = has_block ? 6 : 4;
  if (!has_header(body, width)) return std::nullopt;

  const bool has_line_end = body.size() < frame.size();
  LinkSettings host{.protocol = LinkProtocol::computer_link,
                    .station = parse_digits(body.substr(width - 4, 2), 16)};
  if (is_whole || has_line_end) host.sum_check = has_sum(body, width, measure);
  if (opener == ascii::stx) {
    host.format = 3;
  } else if (has_block) {
    host.format = 2;
  } else if (has_line_end) {
    host.format = 4;
  } else if (host.sum_check.has_value()) {
    host.format = 1;
  }
  return host;
}

bool is_host_link(std::string_view bytes) {
  return bytes.size() > 4 && bytes.front() == '@' && is_decimal(bytes.substr(1, 2)) &&
         is_capital(bytes[3]);
}

/// ENQ and a binary length. No message is as long as two hex digits would say.
bool is_bidirectional(std::string_view bytes) {
  return bytes.size() > 2 && bytes[0] == ascii::enq && bytes[1] != ascii::nul &&
         bytes[2] == ascii::nul && !parse_digits(bytes.substr(1, 1), 16);
}

bool is_sequencer_line(std::string_view bytes) {
  constexpr std::array<std::string_view, 7> words{"STATE", "START", "STOP", "READ",
                                                  "WRITE", "ADD",   "CLEAR"};
  return std::ranges::count(words, bytes.substr(0, bytes.find_first_of(" \r\n"))) > 0;
}

/// STX, only hex digits, and ETX, perhaps after the ENQ with which a host greets that port. Format
/// 3 has a PC number after its station.
bool is_programming_port(std::string_view bytes) {
  if (bytes.starts_with(ascii::enq)) bytes.remove_prefix(1);
  const std::size_t end = bytes.find_first_not_of("0123456789ABCDEF", 1);
  return bytes.starts_with(ascii::stx) && end != std::string_view::npos && end > 5 &&
         bytes[end] == ascii::etx && bytes.substr(3, 2) != "FF";
}

bool is_modbus_rtu(std::string_view bytes) {
  unsigned crc = 0xFFFF;
  for (const char byte : bytes) {
    crc ^= value_of_byte(byte);
    for (int bit = 0; bit < 8; ++bit) crc = (crc >> 1U) ^ ((crc & 1U) != 0 ? 0xA001U : 0);
  }
  return bytes.size() >= 8 && crc == 0;
}

bool is_modbus_ascii(std::string_view bytes) {
  return bytes.size() >= 15 && bytes.front() == ':' && parse_digits(bytes.substr(1, 6), 16);
}

}  // namespace

std::string LinkSettings::describe() const {
  constexpr std::array<std::string_view, 8> names{"MELSEC",
                                                  "MELSEC bidirectional mode",
                                                  "no-protocol mode",
                                                  "Host Link",
                                                  "the sequencer's line protocol",
                                                  "the protocol of a MELSEC programming port",
                                                  "Modbus RTU",
                                                  "Modbus ASCII"};
  std::string text(names.at(static_cast<std::size_t>(protocol)));
  if (protocol == LinkProtocol::computer_link)
    text += " format " + (format ? std::to_string(*format) : "1 or 4");
  if (sum_check) text += *sum_check ? ", sum check on" : ", sum check off";
  if (station) text += fmt::format(", {} {}", station_noun(), station_digits());
  return text;
}

std::string_view LinkSettings::station_noun() const {
  return protocol == LinkProtocol::host_link ? "node" : "station";
}

std::string LinkSettings::station_digits() const {
  const int number = station.value_or(0);
  return protocol == LinkProtocol::host_link ? fmt::format("{:02}", number)
                                             : hex(static_cast<unsigned>(number), 2);
}

std::string describe_stations(std::span<const LinkSettings> stations) {
  std::map<std::string, std::vector<std::string>> numbers;  // by the other settings
  for (LinkSettings each : stations) {
    if (!each.station) continue;
    std::string digits = each.station_digits();
    each.station.reset();
    numbers[each.describe()].push_back(std::move(digits));
  }
  std::vector<std::string> groups;
  for (const auto& [settings, digits] : numbers) {
    groups.push_back(fmt::format("{}{} {}", stations.front().station_noun(),
                                 digits.size() > 1 ? "s" : "", listed(digits, "and")));
    if (numbers.size() > 1) groups.back() += fmt::format(" ({})", settings);
  }
  return listed(groups, "and");
}

std::optional<LinkSettings> guess_host(std::string_view bytes, bool is_whole, TextMeasure measure) {
  using enum LinkProtocol;
  // The end of the previous request may come first.
  bytes.remove_prefix(std::min(bytes.find_first_not_of("\r\n"), bytes.size()));
  if (bytes.empty()) return std::nullopt;
  if (const Guess host = guess_computer_link(bytes, is_whole, measure)) return host;
  if (is_host_link(bytes))
    return LinkSettings{.protocol = host_link, .station = parse_digits(bytes.substr(1, 2), 10)};
  if (is_modbus_rtu(bytes)) return LinkSettings{modbus_rtu};
  if (is_modbus_ascii(bytes)) return LinkSettings{modbus_ascii};
  if (is_programming_port(bytes)) return LinkSettings{programming_port};
  if (is_bidirectional(bytes)) return LinkSettings{bidirectional};
  if (is_sequencer_line(bytes)) return LinkSettings{sequencer};
  return std::nullopt;
}

std::string describe_mismatch(const LinkSettings& host, const LinkSettings& port) {
  return fmt::format("The host seems to be set to {}, and this port to {}", host.describe(),
                     port.describe());
}

void add_protocol_mismatch(std::string& text, std::string_view request, const LinkSettings& port) {
  const auto host = guess_host(request);
  if (!host || host->protocol == port.protocol) return;
  // A program in no-protocol mode may speak anything, but it will hardly imitate a PLC's own mode.
  const bool is_plcs_own = host->protocol == LinkProtocol::computer_link ||
                           host->protocol == LinkProtocol::host_link ||
                           host->protocol == LinkProtocol::bidirectional;
  if (port.protocol == LinkProtocol::no_protocol && !is_plcs_own) return;
  text += (text.ends_with('?') ? " " : ". ") + describe_mismatch(*host, port);
}

}  // namespace ttyplc
