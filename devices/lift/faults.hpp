#pragma once

#include <vector>

#include "devices/api/fault.hpp"

namespace ttyplc::lift {

/// The physical effects of faults. The control logic cannot read this, and must use its inputs.
struct Defects {
  bool jammed = false;
  bool transfer_jammed = false;
  bool motor_tripped = false;
  bool e_stop_pressed = false;
  double encoder_gain = 1;  ///< the fraction of the travel that the encoder counts
  double extra_coast_mm = 0;
  double extra_load_kg = 0;
};

const std::vector<MachineFault<Defects>>& faults();

}  // namespace ttyplc::lift
