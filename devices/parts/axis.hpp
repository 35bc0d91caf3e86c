#pragma once

#include <algorithm>
#include <cstdint>

#include "base/archive.hpp"
#include "base/time.hpp"

namespace ttyplc::parts {

enum class Direction : std::int8_t { reverse = -1, none = 0, forward = 1 };

/// Two contactors, interlocked: with both on, neither closes.
constexpr Direction direction_of(bool forward, bool reverse) {
  if (forward == reverse) return Direction::none;
  return forward ? Direction::forward : Direction::reverse;
}

constexpr double sign_of(Direction direction) { return static_cast<int>(direction); }

/// A carriage that a motor moves along a line, between two hard stops.
class Axis {
 public:
  struct Spec {
    double min_mm = 0;
    double max_mm = 0;
    double speed_mm_s = 0;
    Duration ramp{};  ///< from rest to full speed
  };

  Axis(const Spec& spec, double position_mm) : spec_(spec), position_mm_(position_mm) {}

  [[nodiscard]] double position_mm() const { return position_mm_; }
  [[nodiscard]] double speed_mm_s() const { return speed_mm_s_; }

  /// Sets the stopping distance from full speed.
  void set_coast(double coast_mm) { coast_mm_ = coast_mm; }
  /// Brakes if there is no direction, or if the direction is against the motion. `share` is the
  /// fraction of full speed.
  void drive(Direction direction, Duration elapsed, double share = 1);
  /// Stops immediately, as if it had hit an obstacle.
  void block() { speed_mm_s_ = 0; }
  void place(double position_mm) {
    position_mm_ = std::clamp(position_mm, spec_.min_mm, spec_.max_mm);
  }

  void serialize(Archive& archive) {
    archive("position_mm", position_mm_);
    archive("speed_mm_s", speed_mm_s_);
    archive("coast_mm", coast_mm_);
  }

 private:
  Spec spec_;
  double position_mm_;
  double speed_mm_s_ = 0;
  double coast_mm_ = 0;
};

}  // namespace ttyplc::parts
