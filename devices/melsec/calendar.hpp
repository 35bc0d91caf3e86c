#pragma once

#include <array>
#include <chrono>
#include <cstdint>

#include "devices/core/time.hpp"

namespace ttyplc::melsec {

/// The CPU's clock. It starts on 1 January 2000 and follows virtual time, so runs repeat.
class Calendar {
 public:
  /// D9025 to D9028: year and month, day and hour, minute and second in BCD; the day of the week.
  using Registers = std::array<std::uint16_t, 4>;

  [[nodiscard]] Registers read(Instant now) const;
  /// False, with the clock unchanged, if that is no time of any day.
  bool set(const Registers& registers, Instant now);

 private:
  std::chrono::sys_days day_set_ = std::chrono::year{2000} / 1 / 1;
  unsigned weekday_set_ = 6;  ///< taken on trust: the CPU only counts it on
  Instant midnight_;          ///< when the day that was set began
};

}  // namespace ttyplc::melsec
