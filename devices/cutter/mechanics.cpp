#include "devices/cutter/mechanics.hpp"

#include <algorithm>

#include "devices/parts/sensors.hpp"

namespace ttyplc::cutter {
namespace {

using parts::Direction;

constexpr double limit_margin_mm = 1;  // from the end of the travel to the limit switch
constexpr double stop_margin_mm = 2;   // from each end of the travel to the hard stop
constexpr parts::CamSwitch home_switch{.to_mm = pulse_mm / 4};

constexpr double idle_load_percent = 10;      // at the top speed
constexpr double cutting_load_percent = 85;   // at the top feed, across the largest bar
constexpr double min_free_cutting_rpm = 500;  // below this speed, the cutting load rises
// The fraction of the chord in contact during a Y pass.
constexpr double pass_contact = 0.2;

parts::Stepper stepper_for(std::size_t axis, double position_mm) {
  const parts::Axis::Spec stops{-stop_margin_mm,
                                drive_for(axis, travel_mm.at(axis) + stop_margin_mm)};
  return {parts::Axis(stops, drive_for(axis, position_mm)), pulse_mm};
}

}  // namespace

CutterMechanics::CutterMechanics(const Start& start, const Io& io)
    : io_(io),
      bar_mm_(start.bar_mm),
      hardness_(start.hardness),

      steppers_{stepper_for(x_axis, start.position_mm[x_axis]),
                stepper_for(y_axis, start.position_mm[y_axis]),
                stepper_for(z_axis, start.position_mm[z_axis])},
      position_mm_(start.position_mm),
      wheel_(top_wheel_rpm, 3s),
      load_(200ms),
      flow_(500ms) {}

void CutterMechanics::step(Memory& terminals, Duration elapsed) {
  is_hood_open_ = defects_.hood_forced ||
                  (defects_.hood_pulled && (is_hood_open_ || terminals.get(io_.hood_release)));
  turn_wheel(terminals, elapsed);
  move_axes(terminals, elapsed);
  load_.follow(load_percent(), elapsed);
  flow_.follow(
      terminals.get(io_.pump) && !defects_.coolant_lost && !defects_.e_stop_pressed ? 1 : 0,
      elapsed);
  drive_sensors(terminals);
}

std::vector<Signal> CutterMechanics::signals() {
  return {{"x", "mm", "the table's physical position across the wheel"},
          {"y", "mm", "the table's physical position along the wheel"},
          {"z", "mm", "the physical position of the wheel's lowest point"},
          {"wheel", "r/min", "the wheel's physical speed"},
          {"cut_depth", "mm", "the depth of the latest cut"}};
}

double CutterMechanics::signal(std::size_t index) const {
  return std::array{position_mm(x_axis), position_mm(y_axis), position_mm(z_axis), wheel_rpm(),
                    cut_depth_mm()}
      .at(index);
}

std::vector<Detail> CutterMechanics::details(const Memory& /*terminals*/) const {
  return {Detail::of("hood_open", is_hood_open_), Detail::of("coolant", flow_.value() > 0.5),
          Detail::of("wheel_broken", defects_.wheel_broken),
          Detail::of("work_loose", defects_.work_loose),
          Detail::of("e_stop", defects_.e_stop_pressed)};
}

void CutterMechanics::serialize(Archive& archive) {
  archive.list("steppers", steppers_);
  archive.list("position_mm", position_mm_);
  archive("wheel", wheel_);
  archive("load", load_);
  archive("flow", flow_);
  archive("is_hood_open", is_hood_open_);
  archive("kerf_mm", kerf_mm_);
  archive.require(kerf_mm_ >= 0 && kerf_mm_ <= bar_mm_, "kerf_mm");
}

void CutterMechanics::turn_wheel(const Memory& terminals, Duration elapsed) {
  // The hood and the emergency stop are also wired to the inverter, so no output can override them.
  const bool is_driven = terminals.get(io_.wheel_run) && !is_hood_open_ &&
                         !defects_.e_stop_pressed && !defects_.inverter_tripped;
  const bool was_at_rest = wheel_.rpm() == 0;
  wheel_.run(is_driven ? terminals.get(io_.wheel_speed) : 0, elapsed);
  // Between two jobs, the operator has moved the bar forward to uncut metal.
  if (was_at_rest && wheel_.rpm() > 0 && wheel_depth_mm() <= 0) kerf_mm_ = 0;
}

bool CutterMechanics::is_at_kerf_bottom() const {
  return wheel_depth_mm() >= kerf_mm_ - pulse_mm && wheel_depth_mm() > 0 && kerf_mm_ < bar_mm_;
}

bool CutterMechanics::is_blocked(std::size_t axis, Direction heading) const {
  if (axis == x_axis) return wheel_depth_mm() > 2 * pulse_mm;  // the sides of the kerf block X
  const bool can_cut = wheel_.rpm() > 0 && !defects_.wheel_broken;
  return axis == z_axis && heading == Direction::forward && is_at_kerf_bottom() && !can_cut;
}

void CutterMechanics::move_axes(const Memory& terminals, Duration elapsed) {
  for (const std::size_t axis : {x_axis, y_axis, z_axis}) {
    parts::Stepper& stepper = steppers_[axis];
    const std::uint16_t target = terminals.get(io_.axes[axis].target);
    const double speed_mm_s =
        defects_.e_stop_pressed ? 0 : terminals.get(io_.axes[axis].speed) * speed_unit_mm_s;
    const double before_mm = stepper.position_mm();
    stepper.run(target, speed_mm_s,
                is_blocked(axis, stepper.heading_for(target)) ? 0 : defects_.step_ratio[axis],
                elapsed);
    if (stepper.position_mm() == before_mm) continue;
    position_mm_[axis] = position_for(axis, stepper.position_mm());
    if (axis == x_axis) kerf_mm_ = 0;  // the wheel is now over uncut metal
  }
  if (wheel_.rpm() > 0 && !defects_.wheel_broken)
    kerf_mm_ = std::clamp(wheel_depth_mm(), kerf_mm_, bar_mm_);
}

/// The wheel touches a round bar along a chord, which is longest at the middle of the bar.
double CutterMechanics::load_percent() const {
  const double idle = idle_load_percent * wheel_.rpm() / top_wheel_rpm;
  if (!is_at_kerf_bottom() || wheel_.rpm() == 0 || defects_.wheel_broken) return idle;
  const double chord_mm = 2 * std::sqrt(kerf_mm_ * (bar_mm_ - kerf_mm_));
  const double down_mm_s =
      std::max(steppers_[z_axis].speed_mm_s(), 0.0) * gearing_at(z_axis, position_mm_[z_axis]);
  const double feed_mm_s = down_mm_s + (pass_contact * std::abs(steppers_[y_axis].speed_mm_s()));
  const double slow_wheel_factor = std::max(1.0, min_free_cutting_rpm / wheel_.rpm());
  return idle + (cutting_load_percent * slow_wheel_factor * (hardness_ + defects_.extra_hardness) *
                 (feed_mm_s / top_feed_mm_s) * (chord_mm / largest_bar_mm));
}

void CutterMechanics::drive_sensors(Memory& terminals) const {
  terminals.set(io_.e_stop_healthy, !defects_.e_stop_pressed);
  terminals.set(io_.hood_switch, !is_hood_open_);
  terminals.set(io_.clamp_switch, !defects_.work_loose);
  terminals.set(io_.flow_switch, flow_.value() > 0.5);
  terminals.set(io_.inverter_healthy, !defects_.inverter_tripped);
  terminals.set(io_.wheel_intact, !defects_.wheel_broken);
  terminals.set(io_.tachometer, std::llround(std::ceil(wheel_.rpm())));  // 0 only at rest
  terminals.set(io_.load_meter, std::llround(std::min(load_.value(), 999.0)));
  for (const std::size_t axis : {x_axis, y_axis, z_axis}) {
    const parts::CamSwitch limit_switch{.from_mm = travel_mm[axis] + limit_margin_mm};
    terminals.set(io_.axes[axis].home_switch, home_switch.is_closed(position_mm_[axis]));
    terminals.set(io_.axes[axis].limit_switch, limit_switch.is_closed(position_mm_[axis]));
    terminals.set(io_.axes[axis].pulses, steppers_[axis].count());
  }
}

}  // namespace ttyplc::cutter
