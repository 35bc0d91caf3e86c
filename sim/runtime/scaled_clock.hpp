#pragma once

#include <algorithm>
#include <chrono>

#include "base/time.hpp"
#include "base/wall_clock.hpp"

namespace ttyplc::runtime {

/// The end of a run that is given no duration.
inline constexpr Instant latest_end{std::chrono::years{100}};

/// Converts between wall-clock time and virtual time, which runs at some speed until its end.
class ScaledClock {
 public:
  ScaledClock(double speed, Instant end) : speed_(speed), end_(end) {}

  [[nodiscard]] double speed() const { return speed_; }
  [[nodiscard]] Instant end() const { return end_; }

  /// From now on, these two times are the same moment.
  void align(WallTime wall, Instant time) {
    wall_origin_ = wall;
    virtual_origin_ = time;
  }
  /// Call this when virtual time jumps, so that the time that is left stays the same.
  void move_end(Duration jump) { end_ = std::min(end_ + jump, latest_end); }
  /// Call align() after this.
  void set_speed(double speed) { speed_ = speed; }

  [[nodiscard]] Instant virtual_time(WallTime wall) const {
    const double due_s = in_seconds(wall - wall_origin_) * speed_;
    return due_s < in_seconds(end_ - virtual_origin_) ? virtual_origin_ + from_seconds(due_s)
                                                      : end_;
  }

  /// The wall-clock time for a virtual time, or `latest` if that is earlier.
  [[nodiscard]] WallTime wall_time(Instant time, WallTime latest) const {
    if (time > virtual_time(latest)) return latest;
    if (speed_ == 0) return wall_origin_;
    // Add a nanosecond, or rounding could wake the caller just before the time is due.
    return wall_origin_ + from_seconds(in_seconds(time - virtual_origin_) / speed_) + 1ns;
  }

 private:
  double speed_;  ///< virtual seconds per real second
  Instant end_;
  WallTime wall_origin_;
  Instant virtual_origin_;
};

}  // namespace ttyplc::runtime
