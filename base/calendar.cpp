#include "base/calendar.hpp"

#include "base/text.hpp"

namespace ttyplc {

namespace chrono = std::chrono;

Calendar::Fields Calendar::read(Instant now) const {
  const auto days = chrono::floor<chrono::days>(now - midnight_);
  const chrono::year_month_day date{day_set_ + days};
  const chrono::hh_mm_ss time{now - midnight_ - days};
  const auto bcd = [](auto value) { return to_bcd(static_cast<unsigned>(value) % 100); };
  return {bcd(int{date.year()}),
          bcd(date.month()),
          bcd(date.day()),
          bcd(time.hours().count()),
          bcd(time.minutes().count()),
          bcd(time.seconds().count()),
          bcd((weekday_set_ + days.count()) % 7)};
}

bool Calendar::set(const Fields& fields, Instant now) {
  constexpr unsigned too_large = 100;
  const auto value = [&](unsigned digits) { return from_bcd(digits).value_or(too_large); };
  const chrono::year_month_day date{chrono::year{2000 + static_cast<int>(value(fields.year))},
                                    chrono::month{value(fields.month)},
                                    chrono::day{value(fields.day)}};
  const chrono::hours hour{value(fields.hour)};
  const chrono::minutes minute{value(fields.minute)};
  const chrono::seconds second{value(fields.second)};
  if (value(fields.year) == too_large || !date.ok() || hour >= 24h || minute >= 60min ||
      second >= 60s || fields.weekday > 6) {
    return false;
  }
  day_set_ = date;
  weekday_set_ = fields.weekday;
  midnight_ = now - (hour + minute + second);
  return true;
}

void Calendar::serialize(Archive& archive) {
  auto day = static_cast<std::uint16_t>(day_set_.time_since_epoch().count());
  archive("day_set", day);
  day_set_ = chrono::sys_days{chrono::days{day}};
  archive("weekday_set", weekday_set_, 0U, 6U);
  archive("midnight", midnight_);
}

void Calendar::round_to_minute(Instant now) {
  midnight_ = now - chrono::floor<chrono::minutes>(now - midnight_ + 30s);
}

}  // namespace ttyplc
