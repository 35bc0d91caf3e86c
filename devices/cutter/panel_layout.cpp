#include "devices/cutter/panel_layout.hpp"

namespace ttyplc::cutter {

PanelLayout panel_layout() {
  // clang-format off
  return {
    .alarm = "alarm_code",
    .refusal = "refusal",
    .lamps = {
      {"ready", "Ready"},
      {"homed", "Homed"},
      {"running", "Running"},
      {.tag = "paused", .label = "Paused", .is_highlighted = true},
      {"done", "Done"}},
    .readings = {
      {"phase", "Phase"},
      {"z_counted", "Z"},
      {"wheel_measured", "Wheel"},
      {"motor_load", "Load"},
      {"progress", "Progress"}},
    .dials = {
      {"cut_mode", "Mode, 1-4"},
      {"wheel_wanted", "Wheel, r/min"},
      {"feed", "Feed, mm/s"},
      {"depth", "Depth, mm"},
      {"step", "Step, mm"},
      {"slices", "Slices"},
      {"pitch", "Pitch, mm"},
      {"stroke", "Stroke, mm"},
      {"x_wanted", "Move to X"},
      {"y_wanted", "Move to Y"},
      {"z_wanted", "Move to Z"}},
    .buttons = {
      {.tag = "start", .label = "Start", .is_highlighted = true},
      {"pause", "Pause"},
      {"stop", "Stop"},
      {"reset", "Reset"},
      {"home", "Home"},
      {"move", "Move", "go to the three positions above"}}};
  // clang-format on
}

}  // namespace ttyplc::cutter
