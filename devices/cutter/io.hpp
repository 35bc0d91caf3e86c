#pragma once

#include "devices/api/wiring.hpp"
#include "devices/cutter/design.hpp"

namespace ttyplc::cutter {

struct AxisIo {
  Bit home_switch;
  Bit limit_switch;
  Word pulses;
  Word target;
  Word speed;
};

/// The cutter's terminals. The mechanics and the control logic communicate only through these.
struct Io {
  Bit e_stop_healthy;
  Bit hood_switch;
  Bit clamp_switch;
  Bit flow_switch;
  Bit inverter_healthy;
  Bit wheel_intact;
  Word tachometer;
  Word load_meter;

  Bit wheel_run;
  Bit pump;
  Bit hood_release;
  Word wheel_speed;

  PerAxis<AxisIo> axes;
};

Io wire_io(Wiring& wiring);

}  // namespace ttyplc::cutter
