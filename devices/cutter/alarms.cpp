// The cutter's alarms. The control logic detects them only from its inputs.

#include <utility>

#include "devices/cutter/control.hpp"

namespace ttyplc::cutter {
namespace {

constexpr int trip_load_percent = 110;
constexpr Duration overload_time = 3s;  // long enough for the feed to reach its lowest speed
constexpr Duration dry_time = 2s;
constexpr Duration spin_up_time = 6s;

/// An on-delay timer.
bool has_lasted(Duration limit, bool condition, Duration& so_far, Duration elapsed) {
  so_far = condition ? so_far + elapsed : Duration{};
  return so_far >= limit;
}

}  // namespace

void CutterControl::watch_for_alarms(const Scan& scan) {
  const Memory& memory = scan.memory;
  if (const Alarm cause = persistent_cause(memory); cause != Alarm::none) raise(cause, scan);
  const auto watch = [&](Alarm alarm, Duration limit, bool condition, Duration& so_far) {
    if (has_lasted(limit, wheel_on_ && condition, so_far, scan.elapsed)) raise(alarm, scan);
  };
  watch(Alarm::inverter_trip, spin_up_time, !is_up_to_speed(memory), slow_for_);
  watch(Alarm::overload, overload_time, memory.get(io_.load_meter) > trip_load_percent,
        overloaded_for_);
  watch(Alarm::no_coolant, dry_time, !memory.get(io_.flow_switch), dry_for_);
}

/// Finds an alarm cause that is still present, and so blocks a reset. An open hood or a loose bar
/// counts only if it happened during a cut.
Alarm CutterControl::persistent_cause(const Memory& memory) const {
  const bool is_turning = memory.get(io_.tachometer) != 0;
  if (!memory.get(io_.e_stop_healthy)) return Alarm::emergency_stop;
  if (!memory.get(io_.hood_switch) && (is_cut_job() || is_turning || alarm_ == Alarm::hood_open))
    return Alarm::hood_open;
  if (!memory.get(io_.inverter_healthy)) return Alarm::inverter_trip;
  if (!memory.get(io_.wheel_intact)) return Alarm::wheel_broken;
  if (!memory.get(io_.clamp_switch) && (is_cut_job() || alarm_ == Alarm::work_loose))
    return Alarm::work_loose;
  return Alarm::none;
}

/// Raises an alarm when an axis reaches a limit switch or drives into it. Resting on the switch is
/// not an alarm, because the axis could then never move off it.
void CutterControl::watch_limits(const Scan& scan) {
  bool is_at_limit = false;
  bool drives_into_it = false;
  for (const std::size_t axis : {x_axis, y_axis, z_axis}) {
    const bool is_closed = scan.memory.get(io_.axes[axis].limit_switch);
    is_at_limit |= is_closed;
    drives_into_it |= is_closed && axes_[axis].is_going_out();
  }
  const bool was_at_limit = std::exchange(was_at_limit_, is_at_limit);
  if (drives_into_it || (is_at_limit && !was_at_limit)) raise(Alarm::limit_reached, scan);
}

void CutterControl::raise(Alarm alarm, const Scan& scan) {
  if (alarm == Alarm::limit_reached) homed_ = false;  // the counted position must be wrong
  if (alarm_ != Alarm::none) return;  // keep the first alarm, which shows the real cause
  alarm_ = alarm;
  done_ = false;
  end_job();
  scan.logger.log(Severity::alarm,
                  fmt::format("alarm {} ({}) at Z {:.1f} mm (counted position)", code_of(alarm),
                              to_string(alarm), axes_[z_axis].position_mm()));
}

}  // namespace ttyplc::cutter
