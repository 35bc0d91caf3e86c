#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "base/archive.hpp"
#include "devices/api/memory.hpp"

namespace ttyplc::melsec {

/// The memories that commands can read and write. Each is an array of bits, bytes or words.
enum class Space : std::uint8_t {
  none,
  device_bits,
  device_words,
  file_registers,  ///< in blocks; block 0 is the device R
  link_buffer,     ///< of the link unit that has the request
  module_buffer,   ///< the bytes of every link unit's buffer, one unit after another
  main_program,
  sub_program,
  main_microcomputer,
  sub_microcomputer,
  comments,
  parameters,
};

/// Consecutive cells of one space.
struct Span {
  Space space = Space::none;
  unsigned first = 0;
  unsigned count = 1;
  std::string label;  ///< of the first cell: "D100"

  /// Where the cells are in the CPU's device memory. Nothing for the other spaces.
  [[nodiscard]] std::optional<Extent> extent() const {
    if (space == Space::device_bits) return Extent::of(Bit{first}, count);
    if (space == Space::device_words) return Extent::of(Word{first}, count);
    return std::nullopt;
  }
};

/// The number by which a snapshot names a space.
inline std::string key_of(Space space) { return std::to_string(static_cast<int>(space)); }

}  // namespace ttyplc::melsec
