#pragma once

#include "gui/client/session.hpp"

namespace ttyplc::gui {

/// Along the top: the title, the device, and the clock with its controls.
class Toolbar {
 public:
  explicit Toolbar(Session& session) : session_(session) {}

  /// Returns true if the user wants to leave this simulator.
  bool draw(bool owns_simulator);

 private:
  void draw_time_controls();

  Session& session_;
  double speed_before_pause_ = 1;
  std::size_t step_ = 0;
};

/// Along the bottom: a line for each of the device's ports, and the count of hosts' requests.
void draw_status_bar(Session& session);
float status_bar_height(const Session& session);

}  // namespace ttyplc::gui
