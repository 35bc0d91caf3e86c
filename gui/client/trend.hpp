#pragma once

#include <deque>
#include <string>

#include "gui/client/data.hpp"

namespace ttyplc::gui {

/// A watched point or expression, with the values that it has had when the inspector looked.
struct Trend {
  struct Sample {
    double time = 0;
    double value = 0;
  };

  std::string name;
  Value value;
  std::deque<Sample> samples;

  void add(double time, Value latest);
};

/// Where a cutting tool has been, when the inspector looked.
struct Trail {
  struct Spot {
    double time = 0, x = 0, y = 0, z = 0;
    double depth = 0;  ///< of the kerf
  };

  std::deque<Spot> spots;
  bool was_turning = false;

  /// It begins anew each time that the wheel starts.
  void add(double time, const Values& machine);
};

}  // namespace ttyplc::gui
