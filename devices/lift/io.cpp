#include "devices/lift/io.hpp"

#include "devices/lift/design.hpp"

namespace ttyplc::lift {

using enum Wiring::Role;

Io wire_io(Wiring& wiring) {
  // clang-format off
  return {
    .upper_limit    = wiring.bit(input, {"X40", "upper_limit", "the support is at its upper limit"}),
    .origin_switch  = wiring.bit(input, {"X41", "origin_switch", "the support is within 10 mm of the origin"}),
    .load_switch    = wiring.bit(input, {"X42", "load_switch", "a surface lies fully on the support"}),
    .lower_limit    = wiring.bit(input, {"X43", "lower_limit", "the support is at its lower limit"}),
    .e_stop_healthy = wiring.bit(input, {"X44", "e_stop_healthy", "no emergency stop is pressed"}),
    .motor_healthy  = wiring.bit(input, {"X45", "motor_healthy", "the motor protection has not tripped"}),
    .above_origin   = wiring.bit(input, {"X46", "above_origin", "the support is at or above height 0"}),
    .gap_blocked    = wiring.bit(input, {"X47", "gap_blocked", "a surface lies between the support and a stock"}),
    .level_switches = wiring.bits(input, level_count, {"X48", "level_switch", "the support is within 10 mm of level"}),
    .stock_switches = wiring.bits(input, surface_count, {"X50", "stock_switch", "a surface lies fully in stock"}),
    .encoder        = wiring.word(input, TagType::int16, {"X60", "encoder", "the height counter", "steps"}),
    .load_cell      = wiring.word(input, TagType::uint16, {"X70", "load_cell", "the weight on the support", "kg"}),

    .raise      = wiring.bit(output, {"YB0", "raise", "runs the lift motor up"}),
    .lower      = wiring.bit(output, {"YB1", "lower", "runs the lift motor down"}),
    .slide_out  = wiring.bit(output, {"YB2", "slide_out", "slides the surface towards a stock"}),
    .slide_in   = wiring.bit(output, {"YB3", "slide_in", "slides the surface towards the support"}),
    .right_side = wiring.bit(output, {"YB4", "right_side", "selects the stocks on the right, 6 to 10"}),
    .lamp       = wiring.bit(output, {"YB5", "lamp_output", "lights the signal lamp"}),
    .sounder    = wiring.bit(output, {"YB6", "sounder_output", "turns on the sounder"}),
  };
  // clang-format on
}

Panel wire_panel(Wiring& wiring) {
  Panel panel;
  panel.buttons = wiring.bit(memory, {"X80", "panel_origin", "the panel's origin button"});
  wiring.bit(memory, {"X81", "panel_pause", "the panel's pause button"});
  wiring.bit(memory, {"X82", "panel_start", "the panel's start button"});
  wiring.bit(memory, {"X83", "panel_reset", "the panel's reset button"});
  panel.local =
      wiring.bit(memory, {"X84", "panel_local", "the panel's selector: on for local control"});
  panel.surface =
      wiring.word(memory, TagType::uint16, {"X90", "panel_surface", "the panel's surface dial"});
  panel.height =
      wiring.word(memory, TagType::int16, {"XA0", "panel_height", "the panel's height dial", "mm"});
  return panel;
}

}  // namespace ttyplc::lift
