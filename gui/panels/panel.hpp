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

/// The picture, the alarms and the operator's panel.
void draw_machine(Session& session, ImVec2 size);
[[nodiscard]] bool has_machine_to_draw(const Session& session);
/// A trainee reads the briefing first.
[[nodiscard]] bool can_operate(const Session& session);
void draw_plc_front(Session& session);
/// Starts a drill again, with a seed of the computer's choosing.
void shuffle_drill(Session& session);

// A trainee's picture has no true value as a number.
void draw_lift(const Session& session);
void draw_cutter(const Session& session);
// These have their controls with them.
void draw_gauge_line(Session& session);
void draw_parts(Session& session);
void draw_sequencer_front(Session& session);

}  // namespace ttyplc::gui
