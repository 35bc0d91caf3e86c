#pragma once

#include <array>
#include <cmath>
#include <cstddef>

// The cutter's dimensions and speeds. Both the mechanics and the control logic know them.
namespace ttyplc::cutter {

/// X and Y move the table. Z is the position of the wheel's lowest point, measured down from the
/// top.
inline constexpr std::size_t x_axis = 0;
inline constexpr std::size_t y_axis = 1;
inline constexpr std::size_t z_axis = 2;

template <class T>
using PerAxis = std::array<T, 3>;

inline constexpr PerAxis<double> travel_mm{200, 400, 250};
inline constexpr double work_top_mm = 50;
inline constexpr double largest_bar_mm = 150;
inline constexpr int top_wheel_rpm = 3400;
inline constexpr double top_feed_mm_s = 5;

/// The travel for one pulse: along a screw for X and Y, or along the arm's arc for Z.
inline constexpr double pulse_mm = 0.02;
/// The value of one count of a speed output.
inline constexpr double speed_unit_mm_s = 0.001;

/// The worm gear turns the arm at a constant rate, so Z is a sine function of the motor's travel.
/// The arm is horizontal at half of Z's travel.
inline constexpr double arm_mm = 500;
inline constexpr double level_z_mm = travel_mm[z_axis] / 2;

inline double arm_angle_at(double z_mm) { return std::asin((z_mm - level_z_mm) / arm_mm); }

/// The motor's travel from home to this position.
inline double drive_for(std::size_t axis, double position_mm) {
  return axis == z_axis ? arm_mm * (arm_angle_at(position_mm) - arm_angle_at(0)) : position_mm;
}

inline double position_for(std::size_t axis, double drive_mm) {
  if (axis != z_axis) return drive_mm;
  return arm_mm * (std::sin(arm_angle_at(0) + (drive_mm / arm_mm)) - std::sin(arm_angle_at(0)));
}

/// How far the axis moves for each millimetre of motor travel, at this position.
inline double gearing_at(std::size_t axis, double position_mm) {
  return axis == z_axis ? std::cos(arm_angle_at(position_mm)) : 1;
}

}  // namespace ttyplc::cutter
