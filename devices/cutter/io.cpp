#include "devices/cutter/io.hpp"

namespace ttyplc::cutter {
namespace {

using enum Wiring::Role;

AxisIo wire_axis(Wiring& wiring, std::size_t axis) {
  const std::string name(1, "xyz"[axis]);
  const auto word = [&](std::size_t first) { return fmt::format("IR{}", first + axis); };
  const auto bit = [&](std::size_t first) { return fmt::format("IR1.{}", first + axis); };
  // clang-format off
  return {
    .home_switch  = wiring.bit(input, {bit(0), name + "_home", "the axis is at or before 0"}),
    .limit_switch = wiring.bit(input, {bit(3), name + "_limit", "the axis is 1 mm beyond its travel"}),
    .pulses       = wiring.word(input, TagType::uint16, {word(5), name + "_pulses", "the count of pulses sent; it wraps at 16 bits"}),
    .target       = wiring.word(output, TagType::uint16, {word(14), name + "_target", "pulses are sent until the count reaches this value"}),
    .speed        = wiring.word(output, TagType::uint16, {word(17), name + "_speed", "the axis's speed; 0 stops it", "mm/s", speed_unit_mm_s}),
  };
  // clang-format on
}

}  // namespace

Io wire_io(Wiring& wiring) {
  // clang-format off
  return {
    .e_stop_healthy   = wiring.bit(input, {"IR0.0", "e_stop_healthy", "no emergency stop is pressed"}),
    .hood_switch      = wiring.bit(input, {"IR0.1", "hood_switch", "the hood is shut"}),
    .clamp_switch     = wiring.bit(input, {"IR0.2", "clamp_switch", "the bar is clamped"}),
    .flow_switch      = wiring.bit(input, {"IR0.3", "flow_switch", "coolant flows"}),
    .inverter_healthy = wiring.bit(input, {"IR0.4", "inverter_healthy", "the inverter has not tripped"}),
    .wheel_intact     = wiring.bit(input, {"IR0.5", "wheel_intact", "the sensor detects the wheel's rim"}),
    .tachometer       = wiring.word(input, TagType::uint16, {"IR3", "tachometer", "the wheel's speed", "r/min"}),
    .load_meter       = wiring.word(input, TagType::uint16, {"IR4", "load_meter", "the wheel motor's load", "%"}),

    .wheel_run    = wiring.bit(output, {"IR10.0", "wheel_run", "runs the inverter"}),
    .pump         = wiring.bit(output, {"IR10.1", "pump", "runs the coolant pump"}),
    .hood_release = wiring.bit(output, {"IR10.2", "hood_release", "unlocks the hood"}),
    .wheel_speed  = wiring.word(output, TagType::uint16, {"IR13", "wheel_speed", "the inverter's set speed", "r/min"}),

    .axes = {wire_axis(wiring, x_axis), wire_axis(wiring, y_axis), wire_axis(wiring, z_axis)},
  };
  // clang-format on
}

}  // namespace ttyplc::cutter
