// The lift's alarms. The control logic detects them only from its inputs.

#include <cmath>
#include <utility>

#include "devices/lift/control.hpp"

namespace ttyplc::lift {
namespace {

constexpr int overload_kg = rated_load_kg + 100;
constexpr Duration host_timeout_unit = 100ms;

/// After these alarms the count may be wrong. The PLC cannot tell a jam from a dead encoder.
bool invalidates_position(Alarm alarm) {
  return alarm == Alarm::no_movement || alarm == Alarm::overtravel ||
         alarm == Alarm::sensors_disagree || alarm == Alarm::position_lost;
}

}  // namespace

void LiftControl::watch_for_alarms(const Scan& scan) {
  if (const Alarm cause = persistent_cause(scan.memory); cause != Alarm::none) raise(cause, scan);
  if (is_overtravelling(scan.memory)) raise(Alarm::overtravel, scan);
  if (has_lost_host(scan)) raise(Alarm::host_lost, scan);
  if (std::exchange(must_report_lost_position_, false)) raise(Alarm::position_lost, scan);
}

/// Finds an alarm cause that is still present, and so blocks a reset. The causes of the other
/// alarms disappear when the motion stops.
Alarm LiftControl::persistent_cause(const Memory& memory) const {
  if (!memory.get(io_.e_stop_healthy)) return Alarm::emergency_stop;
  if (!memory.get(io_.motor_healthy)) return Alarm::motor_trip;
  if (memory.get(io_.load_cell) > overload_kg) return Alarm::overload;
  const bool at_both_limits = memory.get(io_.upper_limit) && memory.get(io_.lower_limit);
  if (at_both_limits || surfaces_.is_contradictory()) return Alarm::sensors_disagree;
  return Alarm::none;
}

/// True when the support reaches a limit switch or drives into it. Resting on the switch is not an
/// alarm, because the support could then never move off it.
bool LiftControl::is_overtravelling(const Memory& memory) {
  const bool at_upper = memory.get(io_.upper_limit);
  const bool at_lower = memory.get(io_.lower_limit);
  const bool was_at_limit = std::exchange(was_at_limit_, at_upper || at_lower);
  return (was_at_limit_ && !was_at_limit) ||
         (at_upper && positioner_.motor() == parts::Direction::forward) ||
         (at_lower && positioner_.motor() == parts::Direction::reverse);
}

bool LiftControl::has_lost_host(const Scan& scan) {
  const Memory& memory = scan.memory;
  const std::uint16_t beat = memory.get(registers_.host_beat);
  const Duration timeout = memory.get(registers_.host_timeout) * host_timeout_unit;
  const bool is_watched = is_running() && timeout != Duration{} && !memory.get(panel_.local);
  const bool has_changed = std::exchange(host_beat_, beat) != beat;
  since_host_beat_ = is_watched && !has_changed ? since_host_beat_ + scan.elapsed : Duration{};
  return since_host_beat_ > timeout;
}

void LiftControl::raise(Alarm alarm, const Scan& scan) {
  if (invalidates_position(alarm)) positioner_.invalidate_position();
  if (alarm_ != Alarm::none) return;  // keep the first alarm, which shows the real cause
  alarm_ = alarm;
  is_recovering_ = true;
  done_ = false;
  end_job();
  scan.logger.log(Severity::alarm,
                  fmt::format("alarm {} ({}) at {} mm by the encoder", code_of(alarm),
                              to_string(alarm), std::lround(positioner_.height_mm())));
}

}  // namespace ttyplc::lift
