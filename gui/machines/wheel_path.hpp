#pragma once

#include <deque>

#include "gui/client/data.hpp"

namespace ttyplc::gui {

/// The positions at which the inspector has seen the cutter's wheel since the wheel last started.
struct WheelPath {
  struct Sample {
    double time = 0, x = 0, y = 0, z = 0;
    double depth = 0;  ///< of the kerf
  };

  std::deque<Sample> samples;
  bool was_turning = false;

  void add(double time, const Values& machine);
};

}  // namespace ttyplc::gui
