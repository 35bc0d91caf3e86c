#pragma once

#include <chrono>

#include "base/archive.hpp"
#include "base/time.hpp"

namespace ttyplc {

/// A PLC's clock. It starts on 1 January 2000 and runs in virtual time, so that runs are
/// repeatable.
class Calendar {
 public:
  explicit Calendar(Instant start = {}) : midnight_(start) {}

  /// Each field has two BCD digits, as in a PLC's registers.
  struct Fields {
    unsigned year;
    unsigned month;
    unsigned day;
    unsigned hour;
    unsigned minute;
    unsigned second;
    unsigned weekday;  ///< 0 is Sunday
  };

  [[nodiscard]] Fields read(Instant now) const;
  /// Returns false, and leaves the clock unchanged, if the fields are not a valid date and time.
  bool set(const Fields& fields, Instant now);
  void round_to_minute(Instant now);
  /// Accounts for a time during which the clock was stopped.
  void hold(Duration span) { midnight_ += span; }

  void serialize(Archive& archive);

 private:
  std::chrono::sys_days day_set_ = std::chrono::year{2000} / 1 / 1;
  unsigned weekday_set_ = 6;  ///< not checked against the date, as in a PLC
  Instant midnight_;          ///< the start of the day to which the clock was set
};

}  // namespace ttyplc
