#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>

#include "devices/api/serial.hpp"

// The numbers of RFC 2217, for its server and its client.
namespace ttyplc::com_port {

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

/// The server adds this to a command's number.
inline constexpr std::uint8_t answer_offset = 100;
/// Numbered from 1.
inline constexpr std::array parities{Parity::none, Parity::odd, Parity::even, Parity::mark,
                                     Parity::space};

template <class... Numbers>
std::string bytes_of(Numbers... numbers) {
  return {static_cast<char>(numbers)...};
}

inline std::string baud_value(int baud) {
  return bytes_of(baud >> 24, baud >> 16, baud >> 8, baud);
}

inline std::string parity_value(Parity parity) {
  return bytes_of(std::ranges::find(parities, parity) - parities.begin() + 1);
}

}  // namespace ttyplc::com_port
