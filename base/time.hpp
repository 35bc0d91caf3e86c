#pragma once

#include <chrono>
#include <string>
#include <string_view>

#include "base/result.hpp"

namespace ttyplc {

using namespace std::chrono_literals;

using Duration = std::chrono::nanoseconds;

/// This clock has no now(). The engine passes the time to each device.
struct VirtualClock {
  using duration = Duration;
};

/// Virtual time. The world starts at Instant{}.
using Instant = std::chrono::time_point<VirtualClock, Duration>;
inline constexpr Instant never = Instant::max();

constexpr double in_seconds(Duration span) { return std::chrono::duration<double>(span).count(); }

constexpr Duration from_seconds(double seconds) {
  return std::chrono::round<Duration>(std::chrono::duration<double>(seconds));
}

/// Reads "3.51ms", "2s", "5min" or "8h".
Result<Duration> parse_duration(std::string_view text);
std::string format_duration(Duration span);

}  // namespace ttyplc
