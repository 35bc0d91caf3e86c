#pragma once

#include <cstdint>
#include <string_view>

#include "devices/melsec/memory/devices.hpp"

namespace ttyplc::melsec {

/// What an instruction works on: K5, X10, K4M0, D10Z.
struct Operand {
  enum class Kind : std::uint8_t { constant, bit, digits, word };
  enum class Index : std::uint8_t { none, z, v };

  Kind kind = Kind::constant;
  Index index = Index::none;
  std::uint8_t digits = 0;
  bool is_hex = false;     ///< a constant that was written with H
  std::int64_t value = 0;  ///< of a constant
  Device device;           ///< for T and C, the present value
  unsigned first = 0;      ///< its first bit in Memory
  Extent room;             ///< the whole area of this device type

  Word index_register;  ///< Z or V, if it has an index
  // Of a timer or a counter.
  Bit contact;
  Bit coil;

  [[nodiscard]] bool is(AreaKind area) const { return device.area != nullptr && device.is(area); }
  /// The operand's width in bits, in an instruction that is `bits` wide.
  [[nodiscard]] unsigned width(unsigned bits) const {
    if (kind == Kind::bit) return 1;
    return kind == Kind::digits ? 4U * digits : bits;
  }
};

/// Whether a word is more likely to be an operand than a misspelled instruction.
bool looks_like_operand(const CpuProfile& cpu, std::string_view word);
Result<Operand> parse_operand(const CpuProfile& cpu, std::string_view text,
                              unsigned file_registers);

}  // namespace ttyplc::melsec
