#pragma once

#include <chrono>
#include <ctime>
#include <string>

#include "base/format.hpp"

namespace ttyplc {

using WallClock = std::chrono::steady_clock;
using WallTime = WallClock::time_point;

/// "2031-04-05 16:30", by this computer's clock.
inline std::string local_time() {
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  ::localtime_r(&now, &parts);
  return fmt::format("{}-{:02}-{:02} {:02}:{:02}", parts.tm_year + 1900, parts.tm_mon + 1,
                     parts.tm_mday, parts.tm_hour, parts.tm_min);
}

}  // namespace ttyplc
