#pragma once

#include <chrono>

#include "base/archive.hpp"
#include "base/time.hpp"

namespace ttyplc {

/// A PLC's clock. It starts on 1 January 2000 and follows virtual time, so runs repeat.
class Calendar {
 public:
  explicit Calendar(Instant start = {}) : midnight_(start) {}

  /// As PLCs keep them: two BCD digits each.
  struct Fields {
    unsigned year;
    unsigned month;
    unsigned day;
    unsigned hour;
    unsigned minute;
    unsigned second;
    unsigned weekday;  ///< from Sunday as 0
  };

  [[nodiscard]] Fields read(Instant now) const;
  /// False, with the clock unchanged, if that is no time of any day.
  bool set(const Fields& fields, Instant now);
  void round_to_minute(Instant now);
  /// The clock has stood still for this long.
  void hold(Duration span) { midnight_ += span; }

  void serialize(Archive& archive);

 private:
  std::chrono::sys_days day_set_ = std::chrono::year{2000} / 1 / 1;
  unsigned weekday_set_ = 6;  ///< taken on trust: a PLC only counts it on
  Instant midnight_;          ///< when the day that was set began
};

}  // namespace ttyplc
