#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "base/time.hpp"
#include "devices/api/memory.hpp"

namespace ttyplc::melsec {

enum class Width : std::uint8_t { bit, word };

/// What an area is for. In the order in which areas lie in Memory.
// clang-format off
enum class AreaKind : std::uint8_t {
  x, y, m, special_m, l, s, b, f, ts, tc, tn, cs, cc, cn, d, special_d, w, r, accumulator, index,
};
// clang-format on

/// Consecutive devices that have the same letters, such as D0 to D1023.
struct Area {
  std::string_view code;
  Width width = Width::word;
  unsigned base = 10;  ///< of its numbers
  unsigned first = 0;  ///< its lowest number
  unsigned count = 0;
  // lay_out() sets these.
  AreaKind kind = AreaKind::x;
  Word start;

  [[nodiscard]] constexpr Word end() const {
    return start + (width == Width::bit ? count / bits_per_word : count);
  }
  [[nodiscard]] constexpr Extent extent() const { return Extent::between(start, end()); }
  [[nodiscard]] constexpr Bit bit(unsigned number) const { return bit_of(start, number - first); }
  [[nodiscard]] constexpr Word word(unsigned number) const {
    return start + (width == Width::bit ? (number - first) / bits_per_word : number - first);
  }
};

/// Everything in which one CPU differs from the others of its family.
struct CpuProfile {
  std::string_view name;
  std::string_view help;
  std::string_view type_code;  ///< the reply to PC
  Duration watchdog_time{};
  int max_steps = 0;  ///< of the main program, and of the subprogram

  // Defaults, as a scenario would write them.
  std::string_view default_scan;
  std::string_view default_latch;
  std::string_view default_file_registers;

  Area x, y, m, special_m;
  Area l, s;  ///< other names for the M relays
  Area b, f;
  Area ts, tc, tn;  ///< timers' contacts, coils and values
  Area cs, cc, cn;  ///< the same for counters
  Area d, special_d, w, r;
  Area accumulator, index;  ///< A0 and A1; Z and V. Only a program can name these

  [[nodiscard]] constexpr std::size_t memory_words() const { return index.end().index; }
};

/// In the order of AreaKind.
inline constexpr std::array all_areas{
    &CpuProfile::x,  &CpuProfile::y,  &CpuProfile::m,           &CpuProfile::special_m,
    &CpuProfile::l,  &CpuProfile::s,  &CpuProfile::b,           &CpuProfile::f,
    &CpuProfile::ts, &CpuProfile::tc, &CpuProfile::tn,          &CpuProfile::cs,
    &CpuProfile::cc, &CpuProfile::cn, &CpuProfile::d,           &CpuProfile::special_d,
    &CpuProfile::w,  &CpuProfile::r,  &CpuProfile::accumulator, &CpuProfile::index};

/// Gives each area its place in Memory. Snapshots and retained memory depend on those places, so
/// the sizes in a released profile must not change.
constexpr CpuProfile lay_out(CpuProfile cpu) {
  Word next;
  for (std::size_t i = 0; i < all_areas.size(); ++i) {
    Area& area = cpu.*all_areas[i];
    area.kind = static_cast<AreaKind>(i);
    const bool is_alias = area.kind == AreaKind::l || area.kind == AreaKind::s;
    area.start = is_alias ? cpu.m.start : next;
    if (!is_alias) next = area.end();
  }
  return cpu;
}

}  // namespace ttyplc::melsec
