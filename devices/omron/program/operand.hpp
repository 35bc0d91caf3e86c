#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "devices/omron/memory/areas.hpp"

namespace ttyplc::omron {

/// What an instruction works on: #0025, 10.01, DM0010, *DM0010.
struct Operand {
  enum class Kind : std::uint8_t { constant, bit, word, indirect };

  Kind kind = Kind::constant;
  unsigned value = 0;  ///< a constant, or a plain number such as a timer's
  Place place;         ///< its area is null for TR
  Word word;
  Bit bit;
};

// The same digits can mean a bit or a word, depending on the instruction. Both functions expect
// upper-case text.
Result<Operand> parse_bit_operand(const CpuProfile& cpu, std::string_view text);
Result<Operand> parse_word_operand(const CpuProfile& cpu, std::string_view text);

/// A spreadsheet takes the bit 10.00 for a number, and saves it as 10. That is also a way to write
/// 0.10. This fails if the text may be such a number, and would then be read as another bit.
Result<void> check_digits_kept(const CpuProfile& cpu, std::string_view bit);

/// Whether a program may change this word.
inline bool is_writable(const Place& place) { return place.number < place.area->first_read_only; }

/// The set value of one of the program's timers or counters, which a host may change.
struct SetValue {
  unsigned address = 0;  ///< the program address of its instruction
  std::string name;      ///< as Host Link spells it: "TIM "
  unsigned number = 0;
  Operand operand;

  /// The text in a reply to R$: "CON 0030", "DM* 0010".
  [[nodiscard]] std::string field() const;
  Result<void> set(const CpuProfile& cpu, std::string_view field);
};

}  // namespace ttyplc::omron
