#include "devices/lift/faults.hpp"

namespace ttyplc::lift {

const std::vector<MachineFault<Defects>>& faults() {
  using Number = Parameter::Number;
  // clang-format off
  static const std::vector<MachineFault<Defects>> table{
    {{"jam", "the support cannot move"},
     [](Defects& lift, const Settings&) { lift.jammed = true; }},
    {{"encoder-loss", "the height count freezes, and the support moves on"},
     [](Defects& lift, const Settings&) { lift.encoder_gain = 0; }},
    {{"encoder-drift", "the encoder slips, and counts too little",
      {{"slip", "5", Number{0.1, 90, "%"}, "how much of the travel it misses"}}},
     [](Defects& lift, const Settings& given) { lift.encoder_gain *= 1 - (given.get<double>("slip") / 100); }},
    {{"brake-wear", "the support runs on too far",
      {{"extra", "15", Number{0, 200, "mm"}, "how much further than it should"}}},
     [](Defects& lift, const Settings& given) { lift.extra_coast_mm = given.get<double>("extra"); }},
    {{"transfer-jam", "no surface can slide"},
     [](Defects& lift, const Settings&) { lift.transfer_jammed = true; }},
    {{"motor-trip", "the motors' protection opens"},
     [](Defects& lift, const Settings&) { lift.motor_tripped = true; }},
    {{"overload", "something heavy stands on the support",
      {{"extra", "2200", Number{0, 20000, "kg"}, "its weight"}}},
     [](Defects& lift, const Settings& given) { lift.extra_load_kg = given.get<double>("extra"); }},
    {{"e-stop", "somebody presses the emergency stop"},
     [](Defects& lift, const Settings&) { lift.e_stop_pressed = true; }},
  };
  // clang-format on
  return table;
}

}  // namespace ttyplc::lift
