#include "devices/cutter/faults.hpp"

namespace ttyplc::cutter {
namespace {

void lose_steps(Defects& cutter, const Settings& given) {
  const std::size_t axis = std::string_view("xyz").find(given.get<std::string>("axis"));
  cutter.step_ratio.at(axis) = 1 - (given.get<double>("slip") / 100);
}

void open_hood(Defects& cutter, const Settings& given) {
  (given.get<bool>("forced") ? cutter.hood_forced : cutter.hood_pulled) = true;
}

}  // namespace

const std::vector<MachineFault<Defects>>& faults() {
  using P = Parameter;
  // clang-format off
  static const std::vector<MachineFault<Defects>> table{
    {{"wheel-break", "the wheel breaks"},
     [](Defects& cutter, const Settings&) { cutter.wheel_broken = true; }},
    {{"coolant-loss", "the pump runs, but no coolant flows"},
     [](Defects& cutter, const Settings&) { cutter.coolant_lost = true; }},
    {{"inverter-trip", "the inverter trips, and the wheel coasts to a stop"},
     [](Defects& cutter, const Settings&) { cutter.inverter_tripped = true; }},
    {{"hard-spot", "the wheel meets harder metal",
      {{"extra", "200", P::Number{0, 1000, "times"}, "the amount added to the hardness"}}},
     [](Defects& cutter, const Settings& given) { cutter.extra_hardness = given.get<double>("extra"); }},
    {{"lost-steps", "a stepper misses pulses, so the counted position is wrong until the next homing",
      {{"axis", "z", P::Choice{{"x", "y", "z"}}, "the axis"},
       {"slip", "10", P::Number{0.1, 100, "%"}, "the share of pulses that are missed; 100 is a stall"}}},
     lose_steps},
    {{"hood-open", "somebody opens the hood",
      {{"forced", "true", P::Flag{}, "whether the lock is broken open; if not, the hood opens when it is unlocked"}}},
     open_hood},
    {{"clamp-loss", "the bar comes loose in its clamp"},
     [](Defects& cutter, const Settings&) { cutter.work_loose = true; }},
    {{"e-stop", "somebody presses the emergency stop"},
     [](Defects& cutter, const Settings&) { cutter.e_stop_pressed = true; }},
  };
  // clang-format on
  return table;
}

}  // namespace ttyplc::cutter
