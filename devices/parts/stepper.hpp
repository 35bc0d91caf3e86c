#pragma once

#include <cstdint>

#include "devices/parts/axis.hpp"

namespace ttyplc::parts {

/// A stepper motor on an axis, with its pulse generator. The generator counts the pulses that it
/// sends, and does not know whether the motor followed them.
class Stepper {
 public:
  Stepper(const Axis& axis, double pulse_mm) : axis_(axis), pulse_mm_(pulse_mm) {}

  /// Sends pulses at this speed until the 16-bit count equals `target`. `grip` is the fraction of
  /// the pulses that the motor follows: 1 normally, and 0 when it is stalled.
  void run(std::uint16_t target, double speed_mm_s, double step_ratio, Duration elapsed);

  [[nodiscard]] Direction heading_for(std::uint16_t target) const;
  [[nodiscard]] std::uint16_t count() const { return count_; }
  [[nodiscard]] double position_mm() const { return axis_.position_mm(); }
  /// The signed speed. It is steady even if there is less than one pulse in each scan.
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
