#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "devices/api/settings.hpp"
#include "devices/melsec/protocols/nak.hpp"

// What the four formats wrap around a request's or a reply's text.
namespace ttyplc::melsec {

/// The switches that decide what frames look like.
struct Dialect {
  int format = 4;  ///< 5 for no-protocol, and 6 for bidirectional
  bool sum_check = true;
  bool format3_gg = false;  ///< whether format 3 puts GG before a reply's data

  static Dialect from(const Settings& settings);

  [[nodiscard]] bool is_dedicated() const { return format <= 4; }
  [[nodiscard]] bool is_bidirectional() const { return format == 6; }

  /// The byte that starts a request.
  [[nodiscard]] char opener() const;
  /// The block number if there is one, the station and the PC number.
  [[nodiscard]] std::size_t header_width() const { return format == 2 ? 6 : 4; }
  [[nodiscard]] std::size_t sum_width() const { return sum_check ? 2 : 0; }
  [[nodiscard]] std::string_view terminator() const { return format == 4 ? "\r\n" : ""; }
};

inline constexpr std::string_view all_stations = "FF";
inline constexpr std::string_view own_cpu = "FF";

/// The address fields of a frame, as characters. A reply repeats those of its request.
struct Header {
  std::string block;
  std::string station;
  std::string pc;

  /// With block number 0, in the format that has one.
  static Header of(const Dialect& dialect, int station, std::string_view pc);

  [[nodiscard]] std::string text() const { return block + station + pc; }
};

/// The low byte of the bytes' sum, as two hex digits.
std::string sum_of(std::string_view bytes);

std::string request_frame(const Dialect& dialect, const Header& header, std::string_view text);
std::string data_frame(const Dialect& dialect, const Header& header, std::string_view data);
std::string ack_frame(const Dialect& dialect, const Header& header);
std::string nak_frame(const Dialect& dialect, const Header& header, Nak code);

/// Empty for a reply with no data, and for an error reply.
std::string_view data_in_reply(const Dialect& dialect, std::string_view reply);
/// The reply with a wrong sum, if it has one.
std::string with_wrong_sum(const Dialect& dialect, std::string reply);
/// The reply as that station would have sent it.
std::string readdress(const Dialect& dialect, std::string reply, int station);

/// The unit ignores NUL wherever it comes.
std::string without_nuls(std::string bytes);

/// A request's frame, taken apart.
struct Envelope {
  Header header;
  std::string_view text;
};

/// `whole` is false for a frame that the framer cut off before its end.
Envelope open_request(const Dialect& dialect, std::string_view frame, bool whole,
                      LowestRefusal& refusals);

}  // namespace ttyplc::melsec
