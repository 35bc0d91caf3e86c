#pragma once

#include <algorithm>

#include "base/time.hpp"
#include "base/wall_clock.hpp"
#include "sim/io/loop.hpp"

namespace ttyplc::cli {

/// Maps the wall clock to virtual time, at a speed and up to an end.
class Pace {
 public:
  static constexpr Instant latest_end{std::chrono::years{100}};

  Pace(double speed, Instant end) : speed_(speed), end_(end) {}

  [[nodiscard]] double speed() const { return speed_; }
  [[nodiscard]] Instant end() const { return end_; }

  /// From here on, these two times are the same moment.
  void align(WallTime wall, Instant time) {
    wall_origin_ = wall;
    virtual_origin_ = time;
  }
  /// So that as much time is left after a jump as before it.
  void move_end(Duration jump) { end_ = std::min(end_ + jump, latest_end); }
  /// Follow it with align().
  void set_speed(double speed) { speed_ = speed; }

  [[nodiscard]] Instant virtual_time(WallTime wall) const {
    const double due_s = in_seconds(wall - wall_origin_) * speed_;
    return due_s < in_seconds(end_ - virtual_origin_) ? virtual_origin_ + from_seconds(due_s)
                                                      : end_;
  }

  /// The wall time for a virtual one, or `latest` if that comes first.
  [[nodiscard]] WallTime wall_time(Instant time, WallTime latest) const {
    if (time > virtual_time(latest)) return latest;
    if (speed_ == 0) return wall_origin_;
    // A nanosecond late, so that rounding cannot make the wake come to nothing.
    return wall_origin_ + from_seconds(in_seconds(time - virtual_origin_) / speed_) + 1ns;
  }

 private:
  double speed_;  ///< virtual seconds for each real one
  Instant end_;
  WallTime wall_origin_;
  Instant virtual_origin_;
};

}  // namespace ttyplc::cli
