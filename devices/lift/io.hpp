#pragma once

#include "devices/api/wiring.hpp"

namespace ttyplc::lift {

/// The lift's terminals. The mechanics and the control logic communicate only through these.
struct Io {
  Bit upper_limit;
  Bit origin_switch;
  Bit load_switch;
  Bit lower_limit;
  Bit e_stop_healthy;
  Bit motor_healthy;
  Bit above_origin;
  Bit gap_blocked;
  Bit level_switches;  ///< the first of five
  Bit stock_switches;  ///< the first of ten
  Word encoder;
  Word load_cell;

  Bit raise;
  Bit lower;
  Bit slide_out;
  Bit slide_in;
  Bit right_side;
  Bit lamp;
  Bit sounder;
};

/// The local panel's switches and buttons. An operator sets them, and the mechanics do not.
struct Panel {
  Bit local;
  Bit buttons;  ///< the first of four, in the order of the command word's bits
  Word surface;
  Word height;
};

Io wire_io(Wiring& wiring);
Panel wire_panel(Wiring& wiring);

}  // namespace ttyplc::lift
