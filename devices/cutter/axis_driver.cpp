#include "devices/cutter/axis_driver.hpp"

#include <cmath>
#include <utility>

namespace ttyplc::cutter {
namespace {

constexpr double creep_mm_s = 2;
constexpr double search_margin_mm = 10;

/// Z is rounded away from the top of the bar, so that an approach does not touch the bar, and a cut
/// reaches its full depth.
int pulses_for(std::size_t axis, double position_mm) {
  const double exact = drive_for(axis, position_mm) / pulse_mm;
  if (axis != z_axis) return static_cast<int>(std::lround(exact));
  return static_cast<int>(position_mm > work_top_mm ? std::ceil(exact) : std::floor(exact));
}

}  // namespace

AxisDriver::AxisDriver(std::size_t axis, const AxisIo& io, double position_mm)
    : axis_(axis), io_(io) {
  count_from(pulses_for(axis, position_mm));
}

void AxisDriver::count_from(int pulses) {
  pulses_ = pulses;
  position_mm_ = position_for(axis_, pulses * pulse_mm);
}

void AxisDriver::sense(const Memory& memory) {
  const std::uint16_t before = std::exchange(counter_, memory.get(io_.pulses));
  if (counter_ != before) count_from(pulses_ + static_cast<std::int16_t>(counter_ - before));
  speed_mm_s_ = 0;
}

bool AxisDriver::move_to(double position_mm, double speed_mm_s) {
  target_ = pulses_for(axis_, position_mm);
  if (target_ == pulses_) return true;
  speed_mm_s_ = speed_mm_s / gearing_at(axis_, position_mm_);
  return false;
}

void AxisDriver::begin(Search search, double reach_mm) {
  search_ = search;
  target_ = pulses_ + static_cast<int>(reach_mm / pulse_mm);
}

/// Drives onto the home switch, and then creeps off it, to find the switch's edge within one pulse.
AxisDriver::Homing AxisDriver::home(const Memory& memory, double rapid_mm_s) {
  const bool is_on_switch = memory.get(io_.home_switch);
  if (search_ == Search::none) begin(Search::to_switch, -travel_mm.at(axis_) - search_margin_mm);
  if (search_ == Search::to_switch && is_on_switch) begin(Search::off_switch, search_margin_mm);
  if (search_ == Search::off_switch && !is_on_switch) {
    count_from(1);
    search_ = Search::to_zero;
    target_ = 0;
  }
  if (target_ != pulses_) {
    speed_mm_s_ = search_ == Search::to_switch ? rapid_mm_s : creep_mm_s;
    return Homing::under_way;
  }
  return std::exchange(search_, Search::none) == Search::to_zero ? Homing::done : Homing::failed;
}

void AxisDriver::serialize(Archive& archive) {
  constexpr int max_pulses = 1 << 29;
  archive("counter", counter_);
  archive("pulses", pulses_, -max_pulses, max_pulses);
  count_from(pulses_);
  archive("target", target_, -max_pulses, max_pulses);
  archive("speed_mm_s", speed_mm_s_);
  archive("search", search_, Search::none, Search::to_zero);
}

void AxisDriver::write(Memory& memory) const {
  memory.set(io_.target, counter_ + (target_ - pulses_));
  memory.set(io_.speed, std::llround(speed_mm_s_ / speed_unit_mm_s));
}

}  // namespace ttyplc::cutter
