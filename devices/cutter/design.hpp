#pragma once

#include <array>
#include <cmath>
#include <cstddef>

// The figures on the drawings, which both the builders and the programmer of a cutter know.
namespace ttyplc::cutter {

/// X and Y move the table. Z is the wheel's lowest point, counted down from the top.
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

/// How far a pulse drives a screw, or the wheel along its arc.
inline constexpr double pulse_mm = 0.02;
/// What one count of a speed output is worth.
inline constexpr double speed_unit_mm_s = 0.001;

/// The worm gear swings the arm evenly, so Z is a sine of what its motor has driven. The arm is
/// level at half of Z's travel.
inline constexpr double arm_mm = 500;
inline constexpr double level_z_mm = travel_mm[z_axis] / 2;

inline double arm_angle_at(double z_mm) { return std::asin((z_mm - level_z_mm) / arm_mm); }

/// How far the motor drives from home to this position.
inline double drive_for(std::size_t axis, double position_mm) {
  return axis == z_axis ? arm_mm * (arm_angle_at(position_mm) - arm_angle_at(0)) : position_mm;
}

inline double position_for(std::size_t axis, double drive_mm) {
  if (axis != z_axis) return drive_mm;
  return arm_mm * (std::sin(arm_angle_at(0) + (drive_mm / arm_mm)) - std::sin(arm_angle_at(0)));
}

/// How far the axis moves for each millimetre driven, at this position.
inline double gearing_at(std::size_t axis, double position_mm) {
  return axis == z_axis ? std::cos(arm_angle_at(position_mm)) : 1;
}

}  // namespace ttyplc::cutter
