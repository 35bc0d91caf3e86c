#pragma once

#include <vector>

#include "devices/api/fault.hpp"
#include "devices/cutter/design.hpp"

namespace ttyplc::cutter {

/// The physical effects of faults. The control logic cannot read this, and must use its inputs.
struct Defects {
  bool e_stop_pressed = false;
  bool hood_pulled = false;  ///< the hood opens as soon as it is unlocked
  bool hood_forced = false;
  bool work_loose = false;
  bool coolant_lost = false;
  bool inverter_tripped = false;
  bool wheel_broken = false;
  double extra_hardness = 0;
  PerAxis<double> step_ratio{1, 1, 1};  ///< the fraction of its pulses that each motor follows
};

const std::vector<MachineFault<Defects>>& faults();

}  // namespace ttyplc::cutter
