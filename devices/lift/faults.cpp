#include "devices/lift/faults.hpp"

namespace ttyplc::lift {

const std::vector<MachineFault<Defects>>& faults() {
  using Number = Parameter::Number;
  // clang-format off
  static const std::vector<MachineFault<Defects>> table{
    {{"jam", "the support cannot move"},
     [](Defects& lift, const Settings&) { lift.jammed = true; }},
    {{"encoder-loss", "the encoder's count freezes, but the support keeps moving"},
     [](Defects& lift, const Settings&) { lift.encoder_gain = 0; }},
    {{"encoder-drift", "the encoder slips, and counts too little",
      {{"slip", "5", Number{0.1, 90, "%"}, "how much of the travel it misses"}}},
     [](Defects& lift, const Settings& given) { lift.encoder_gain *= 1 - (given.get<double>("slip") / 100); }},
    {{"brake-wear", "the support coasts too far when it stops",
      {{"extra", "15", Number{0, 200, "mm"}, "the extra stopping distance"}}},
     [](Defects& lift, const Settings& given) { lift.extra_coast_mm = given.get<double>("extra"); }},
    {{"transfer-jam", "no surface can slide into or out of a stock"},
     [](Defects& lift, const Settings&) { lift.transfer_jammed = true; }},
    {{"motor-trip", "the motor protection trips"},
     [](Defects& lift, const Settings&) { lift.motor_tripped = true; }},
    {{"overload", "an extra weight lies on the support",
      {{"extra", "2200", Number{0, 20000, "kg"}, "the extra weight"}}},
     [](Defects& lift, const Settings& given) { lift.extra_load_kg = given.get<double>("extra"); }},
    {{"e-stop", "somebody presses the emergency stop"},
     [](Defects& lift, const Settings&) { lift.e_stop_pressed = true; }},
  };
  // clang-format on
  return table;
}

}  // namespace ttyplc::lift
