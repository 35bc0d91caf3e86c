#pragma once

#include <vector>

#include "devices/api/fault.hpp"

namespace ttyplc::lift {

/// What can physically go wrong. The control logic is never told; it has to find out.
struct Defects {
  bool jammed = false;
  bool transfer_jammed = false;
  bool motor_tripped = false;
  bool e_stop_pressed = false;
  double encoder_gain = 1;  ///< the share of the travel that it counts
  double extra_coast_mm = 0;
  double extra_load_kg = 0;
};

const std::vector<MachineFault<Defects>>& faults();

}  // namespace ttyplc::lift
