#include "devices/melsec/calendar.hpp"

#include "devices/core/text.hpp"

namespace ttyplc::melsec {

namespace chrono = std::chrono;

Calendar::Registers Calendar::read(Instant now) const {
  const auto days = chrono::floor<chrono::days>(now - midnight_);
  const chrono::year_month_day date{day_set_ + days};
  const chrono::hh_mm_ss time{now - midnight_ - days};
  const auto pair = [](auto high, auto low) {
    return static_cast<std::uint16_t>(
        to_bcd((static_cast<unsigned>(high) * 100) + static_cast<unsigned>(low)));
  };
  return {pair(int{date.year()} % 100, date.month()), pair(date.day(), time.hours().count()),
          pair(time.minutes().count(), time.seconds().count()),
          pair(0, (weekday_set_ + days.count()) % 7)};
}

bool Calendar::set(const Registers& registers, Instant now) {
  const auto year_month = from_bcd(registers[0]);
  const auto day_hour = from_bcd(registers[1]);
  const auto minute_second = from_bcd(registers[2]);
  if (!year_month || !day_hour || !minute_second || registers[3] > 6) return false;

  const chrono::year_month_day date{chrono::year{2000 + static_cast<int>(*year_month / 100)},
                                    chrono::month{*year_month % 100}, chrono::day{*day_hour / 100}};
  const chrono::hours hour{*day_hour % 100};
  const chrono::minutes minute{*minute_second / 100};
  const chrono::seconds second{*minute_second % 100};
  if (!date.ok() || hour >= 24h || minute >= 60min || second >= 60s) return false;

  day_set_ = date;
  weekday_set_ = registers[3];
  midnight_ = now - (hour + minute + second);
  return true;
}

}  // namespace ttyplc::melsec
