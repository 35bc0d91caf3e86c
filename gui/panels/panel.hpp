#pragma once

#include <memory>

#include "base/interface.hpp"
#include "gui/client/session.hpp"
#include "gui/kit/file_dialog.hpp"
#include "gui/kit/widgets.hpp"

// One file for each part of the window. A panel keeps only what the user has typed or chosen in it,
// and lasts as long as its session.
namespace ttyplc::gui {

class Panel : public Interface {
 public:
  virtual void draw() = 0;
};

std::unique_ptr<Panel> make_memory_panel(Session& session);
std::unique_ptr<Panel> make_program_panel(Session& session);
std::unique_ptr<Panel> make_watch_panel(Session& session);
std::unique_ptr<Panel> make_traffic_panel(Session& session, FileDialog& files);
std::unique_ptr<Panel> make_faults_panel(Session& session);
std::unique_ptr<Panel> make_scenario_panel(Session& session, FileDialog& files);
std::unique_ptr<Panel> make_drill_panel(Session& session, FileDialog& files);

void draw_plc_front(Session& session);
/// Starts a drill again, with a random seed.
void reseed_drill(Session& session);

}  // namespace ttyplc::gui
