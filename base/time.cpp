#include "base/time.hpp"

#include <array>

#include "base/text.hpp"

namespace ttyplc {
namespace {

struct TimeUnit {
  std::string_view name;
  Duration length;
};

// "ms" must be tried before "s", because it also ends with "s".
constexpr std::array<TimeUnit, 4> units{{{"ms", 1ms}, {"s", 1s}, {"min", 1min}, {"h", 1h}}};

// A Duration holds 292 years. This limit is low enough that sums cannot overflow.
constexpr Duration longest = std::chrono::years{100};

}  // namespace

Result<Duration> parse_duration(std::string_view text) {
  const std::string lowered = lower(trim(text));
  for (const TimeUnit& unit : units) {
    if (!lowered.ends_with(unit.name)) continue;
    const auto count = parse_number(lowered.substr(0, lowered.size() - unit.name.size()));
    if (!count) break;
    const double seconds = *count * in_seconds(unit.length);
    if (seconds < 0) return failure("{} is negative, and a time cannot be", quote(text));
    if (seconds > in_seconds(longest)) return failure("{} is more than 100 years", quote(text));
    return from_seconds(seconds);
  }
  return failure("{} is not a time. Give a number and a unit: ms, s, min or h, as in 1.5s",
                 quote(text));
}

std::string format_duration(Duration span) {
  const double seconds = in_seconds(span);
  if (span >= 1h && span % 1h == 0s) return fmt::format("{}h", span / 1h);
  if (span >= 2min && span % 1min == 0s) return fmt::format("{}min", span / 1min);
  return span < 1s ? fmt::format("{:g}ms", seconds * 1000) : fmt::format("{:g}s", seconds);
}

}  // namespace ttyplc
