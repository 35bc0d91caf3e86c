#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "base/archive.hpp"
#include "base/result.hpp"
#include "base/time.hpp"

namespace ttyplc {

/// Only a host has the last two.
enum class Parity : char { none = 'N', even = 'E', odd = 'O', mark = 'M', space = 'S' };

struct SerialFormat {
  int baud = 9600;
  int data_bits = 8;
  Parity parity = Parity::none;
  int stop_bits = 1;

  /// How long one character takes on the wire, start and stop bits included.
  [[nodiscard]] Duration character_time() const;
  bool operator==(const SerialFormat&) const = default;
  void serialize(Archive& archive);
};

/// Reads "19200 7E1".
Result<SerialFormat> parse_serial_format(std::string_view text);
std::string to_string(const SerialFormat& format);

/// By a modem line, or by DC3 and DC1.
enum class FlowControl : std::uint8_t { none, hardware, software };

/// What a receiver can find wrong with a single character.
enum class LineError : std::uint8_t { none, parity, framing, overrun };

struct Character {
  char value = 0;
  LineError line_error = LineError::none;
};

}  // namespace ttyplc
