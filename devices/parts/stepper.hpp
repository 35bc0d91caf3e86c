#pragma once

#include <cstdint>

#include "devices/parts/axis.hpp"

namespace ttyplc::parts {

/// A stepper motor on an axis, with the pulse generator that drives it. The generator counts what
/// it sends, and never learns whether the motor followed.
class Stepper {
 public:
  Stepper(const Axis& axis, double pulse_mm) : axis_(axis), pulse_mm_(pulse_mm) {}

  /// Sends pulses at this speed until the count, which wraps at 16 bits, is `target`. The motor
  /// follows `grip` of them: 1 when all is well, and 0 when it is stalled.
  void run(std::uint16_t target, double speed_mm_s, double grip, Duration elapsed);

  [[nodiscard]] Direction heading_for(std::uint16_t target) const;
  [[nodiscard]] std::uint16_t count() const { return count_; }
  [[nodiscard]] double position_mm() const { return axis_.position_mm(); }
  /// Signed, and steady even where the pulses come slower than the scans.
  [[nodiscard]] double speed_mm_s() const { return speed_mm_s_; }

  void serialize(Archive& archive) {
    archive("axis", axis_);
    archive("count", count_);
    archive("part_pulse", part_pulse_);
    archive("speed_mm_s", speed_mm_s_);
  }

 private:
  [[nodiscard]] int pulses_to(std::uint16_t target) const {
    return static_cast<std::int16_t>(target - count_);
  }

  Axis axis_;
  double pulse_mm_;
  std::uint16_t count_ = 0;
  double part_pulse_ = 0;
  double speed_mm_s_ = 0;
};

}  // namespace ttyplc::parts
