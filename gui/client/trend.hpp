#pragma once

#include <deque>
#include <string>

#include "gui/client/data.hpp"

namespace ttyplc::gui {

/// A watched point or expression, with its value at each poll.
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

}  // namespace ttyplc::gui
