#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/result.hpp"
#include "devices/api/memory.hpp"

namespace ttyplc::omron {

/// A run of numbered words, or of flags, and where it lies in Memory. Numbers in its gap can be
/// named in a command, but there is nothing behind them.
struct Area {
  std::string_view name;
  unsigned count;
  Word start;
  unsigned digits;  ///< in an address as Omron prints it
  unsigned gap_first = 0;
  unsigned gap_end = 0;
  bool holds_flags = false;

  [[nodiscard]] constexpr bool has(unsigned number) const {
    return number < count && (number < gap_first || number >= gap_end);
  }
  [[nodiscard]] constexpr Word word(unsigned number) const {
    if (holds_flags) return start + (number / bits_per_word);
    return start + (number < gap_end ? number : number - (gap_end - gap_first));
  }
  [[nodiscard]] constexpr Word end() const { return word(count); }
  [[nodiscard]] constexpr Bit bit(unsigned number, unsigned bit) const {
    return bit_of(word(number), bit);
  }
  [[nodiscard]] constexpr Bit flag(unsigned number) const { return bit_of(start, number); }

  /// DM0100, IR010.03.
  [[nodiscard]] std::string label(unsigned number, std::optional<unsigned> bit = {}) const;
};

namespace area {
/// IR 000-049 and 200-227, and SR 228-255, which commands treat as one.
inline constexpr Area ir{"IR", 256, Word{0}, 3, 50, 200};
inline constexpr Area hr{"HR", 20, ir.end(), 2};
inline constexpr Area ar{"AR", 24, hr.end(), 2};
inline constexpr Area lr{"LR", 16, ar.end(), 2};
/// The present values of timers and counters, which share their numbers, and their completion
/// flags.
inline constexpr Area tim{"TIM", 256, lr.end(), 3};
inline constexpr Area tf{
    .name = "TF", .count = 256, .start = tim.end(), .digits = 3, .holds_flags = true};
inline constexpr Area dm{"DM", 6656, tf.end(), 4, 2048, 6144};
}  // namespace area

/// What has no address that a host could name.
namespace hidden {
inline constexpr Bit branches = bit_of(area::dm.end(), 0);  ///< TR0 to TR7
/// How many pulses outputs 01000 and 01001 have sent, wrapping.
inline constexpr Word pulse_counts = area::dm.end() + 1;
}  // namespace hidden

inline constexpr std::size_t memory_words = (hidden::pulse_counts + 2).index;
inline constexpr unsigned first_sr = 228;
inline constexpr unsigned first_read_only_sr = 253;

struct Place {
  const Area* area = nullptr;
  unsigned number = 0;
};

/// Whether this begins as an Omron address does.
bool looks_like_address(std::string_view text);
/// Reads DM100 or SR253, in capitals. The number may lie in the area's gap.
Result<Place> parse_place(std::string_view text);
Result<Address> locate(std::string_view text, unsigned offset);

}  // namespace ttyplc::omron
