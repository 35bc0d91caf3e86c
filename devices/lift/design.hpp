#pragma once

namespace ttyplc::lift {

/// Surfaces are numbered from 1, and surface N belongs in stock N. 0 means no surface.
inline constexpr int surface_count = 10;
inline constexpr int level_count = 5;
inline constexpr int highest_job_mm = 499;
inline constexpr double tolerance_mm = 10;
inline constexpr int rated_load_kg = 2000;

/// Stocks 1 to 5 are on the left, and 6 to 10 on the right. Each side is numbered from the top.
constexpr unsigned level_of(int stock) { return static_cast<unsigned>((stock - 1) % level_count); }
constexpr bool is_on_right(int stock) { return stock > level_count; }

/// The lift's dimensions and speeds. Both the mechanics and the control logic know them.
struct Design {
  double lift_speed_mm_s = 0;
  double coast_mm = 0;  ///< from full speed, with no load
  double encoder_step_mm = 0;
  double transfer_speed_mm_s = 0;
  double transfer_stroke_mm = 0;
  double stock_depth_mm = 0;
  double stock_pitch_mm = 0;
  int missing_surface = 0;
  bool starts_referenced = true;

  [[nodiscard]] double level_mm(unsigned level) const {
    return -stock_depth_mm - (stock_pitch_mm * level);
  }
};

}  // namespace ttyplc::lift
