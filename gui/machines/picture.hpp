#pragma once

#include <memory>

#include "base/interface.hpp"
#include "gui/client/session.hpp"

namespace ttyplc::gui {

/// The drawing of one machine, or of one PLC's front. To add one, write its file in this folder and
/// add a row in registry.cpp.
///
/// A picture lasts until another device is chosen or the simulator's time jumps. In a trainee's
/// window it must not show a physical value as a number.
class Picture : public Interface {
 public:
  virtual void draw(Session& session) = 0;
};

std::unique_ptr<Picture> make_cutter_picture();
std::unique_ptr<Picture> make_gauge_picture();
std::unique_ptr<Picture> make_lift_picture();
std::unique_ptr<Picture> make_parts_picture();
std::unique_ptr<Picture> make_sequencer_front();

}  // namespace ttyplc::gui
