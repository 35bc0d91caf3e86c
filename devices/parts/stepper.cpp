#include "devices/parts/stepper.hpp"

#include <algorithm>
#include <cstdlib>

namespace ttyplc::parts {

Direction Stepper::heading_for(std::uint16_t target) const {
  return direction_of(pulses_to(target) > 0, pulses_to(target) < 0);
}

void Stepper::run(std::uint16_t target, double speed_mm_s, double step_ratio, Duration elapsed) {
  const Direction heading = heading_for(target);
  speed_mm_s_ = sign_of(heading) * speed_mm_s * step_ratio;
  if (heading == Direction::none) {
    part_pulse_ = 0;
    return;
  }
  part_pulse_ += speed_mm_s * in_seconds(elapsed) / pulse_mm_;
  const int due = static_cast<int>(part_pulse_);
  part_pulse_ -= due;
  const int sent = static_cast<int>(heading) * std::min(due, std::abs(pulses_to(target)));
  count_ = static_cast<std::uint16_t>(count_ + sent);
  axis_.place(axis_.position_mm() + (sent * pulse_mm_ * step_ratio));
}

}  // namespace ttyplc::parts
