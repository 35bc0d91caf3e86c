#pragma once

#include <algorithm>
#include <cmath>

#include "base/archive.hpp"
#include "base/time.hpp"

// Quantities that follow their set point with a delay.
namespace ttyplc::parts {

/// A motor driven by an inverter. Its speed changes at a constant rate.
class Motor {
 public:
  /// `ramp` is the time from rest to the top speed.
  Motor(double top_rpm, Duration ramp)
      : top_rpm_(top_rpm), rpm_per_s_(top_rpm / in_seconds(ramp)) {}

  void run(double wanted_rpm, Duration elapsed) {
    const double maximum = rpm_per_s_ * in_seconds(elapsed);
    rpm_ = std::clamp(std::min(wanted_rpm, top_rpm_), rpm_ - maximum, rpm_ + maximum);
  }
  void stall() { rpm_ = 0; }
  [[nodiscard]] double rpm() const { return rpm_; }
  void serialize(Archive& archive) { archive("rpm", rpm_); }

 private:
  double top_rpm_;
  double rpm_per_s_;
  double rpm_ = 0;
};

/// A first-order lag.
class Lag {
 public:
  explicit Lag(Duration time_constant) : time_constant_s_(in_seconds(time_constant)) {}

  void follow(double input, Duration elapsed) {
    constexpr double settled = 1e-6;  // stops a decay before it reaches slow, subnormal numbers
    const double gap = value_ - input;
    value_ = std::abs(gap) < settled
                 ? input
                 : input + (gap * std::exp(-in_seconds(elapsed) / time_constant_s_));
  }
  [[nodiscard]] double value() const { return value_; }
  void serialize(Archive& archive) { archive("value", value_); }

 private:
  double time_constant_s_;
  double value_ = 0;
};

}  // namespace ttyplc::parts
