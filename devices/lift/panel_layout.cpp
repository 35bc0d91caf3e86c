#include "devices/lift/panel_layout.hpp"

namespace ttyplc::lift {

PanelLayout panel_layout() {
  // clang-format off
  return {
    .alarm = "alarm_code",
    .refusal = "refusal",
    .selector = "panel_local",
    .lamps = {
      {"loaded", "Loaded"},
      {"running", "Running"},
      {.tag = "paused", .label = "Paused", .is_highlighted = true},
      {"done", "Done"},
      {"at_origin", "At origin"}},
    .readings = {
      {"step", "Step"},
      {"surface", "Surface"},
      {"height_measured", "Height"},
      {"load_kg", "Load"},
      {"jobs", "Jobs"}},
    .dials = {
      {"panel_surface", "Surface", "1 to 10; 0 keeps the surface that is on the support"},
      {"panel_height", "Height, mm", "-499 to 499"}},
    .buttons = {
      {.tag = "panel_start", .label = "Start", .help = "start the job that the dials show, or resume a paused job", .is_highlighted = true},
      {.tag = "panel_pause", .label = "Pause", .help = "stop here until Start is pressed", .is_always_enabled = true},
      {"panel_origin", "Origin", "return to height 0"},
      {"panel_reset", "Reset", "clear an alarm, or cancel a paused job"}}};
  // clang-format on
}

}  // namespace ttyplc::lift
