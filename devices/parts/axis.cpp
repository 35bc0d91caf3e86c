#include "devices/parts/axis.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ttyplc::parts {

void Axis::drive(Direction direction, Duration elapsed, double share) {
  if (elapsed == Duration{} || (direction == Direction::none && speed_mm_s_ == 0)) return;

  const bool braking = direction == Direction::none || sign_of(direction) * speed_mm_s_ < 0;
  const double wanted_mm_s = braking ? 0 : sign_of(direction) * spec_.speed_mm_s * share;
  const double full_change_s = braking ? 2 * coast_mm_ / spec_.speed_mm_s : in_seconds(spec_.ramp);
  const double change_s = full_change_s * std::abs(wanted_mm_s - speed_mm_s_) / spec_.speed_mm_s;

  // The acceleration is constant, so the distance is exact for any step length.
  const double step_s = in_seconds(elapsed);
  const double changing_s = std::min(step_s, change_s);
  const double reached_mm_s =
      step_s < change_s ? std::lerp(speed_mm_s_, wanted_mm_s, step_s / change_s) : wanted_mm_s;
  const double travel_mm = (std::midpoint(speed_mm_s_, reached_mm_s) * changing_s) +
                           (reached_mm_s * (step_s - changing_s));

  const double free_mm = position_mm_ + travel_mm;
  position_mm_ = std::clamp(free_mm, spec_.min_mm, spec_.max_mm);
  speed_mm_s_ = position_mm_ == free_mm ? reached_mm_s : 0;
}

}  // namespace ttyplc::parts
