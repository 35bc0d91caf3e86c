#pragma once

// What the two ends of a line must agree on, and what a host's bytes show of that. This knows the
// outline of every protocol, because a PLC has to name the ones that it does not speak.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace ttyplc {

enum class LinkProtocol : std::uint8_t {
  computer_link,
  bidirectional,
  no_protocol,
  host_link,
  sequencer,
  // No port speaks these.
  programming_port,
  modbus_rtu,
  modbus_ascii,
};

/// A port's settings, or as many of a host's as its bytes show.
struct LinkSettings {
  LinkProtocol protocol = LinkProtocol::no_protocol;
  std::optional<int> format;  ///< of the computer link. None if it may be 1 or 4
  std::optional<bool> sum_check;
  std::optional<int> station;

  /// "MELSEC format 4, sum check on, station 1F".
  [[nodiscard]] std::string describe() const;
  /// "station" or "node".
  [[nodiscard]] std::string_view station_noun() const;
  /// As a frame has it.
  [[nodiscard]] std::string station_digits() const;
};

/// "stations 00 and 1F". If their other settings differ, those are given too.
std::string describe_stations(std::span<const LinkSettings> stations);

/// The length of a computer link request's text, from its start. Nothing if that does not tell.
using TextMeasure = std::optional<std::size_t> (*)(std::string_view text);

/// The settings of a host that would send these bytes, if they start a request in a known protocol.
/// `is_whole` is false if more of the request may follow. Without `measure`, a computer link
/// request that is cut short or has a wrong sum looks like one with no sum.
std::optional<LinkSettings> guess_host(std::string_view bytes, bool is_whole = true,
                                       TextMeasure measure = nullptr);

/// "The host seems to be set to ..., and this port to ...".
std::string describe_mismatch(const LinkSettings& host, const LinkSettings& port);

/// If the request is in another protocol than the port's, adds a sentence about that to the text.
void add_protocol_mismatch(std::string& text, std::string_view request, const LinkSettings& port);

}  // namespace ttyplc
