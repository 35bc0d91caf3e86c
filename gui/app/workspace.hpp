#pragma once

#include <map>
#include <memory>
#include <set>

#include "base/wall_clock.hpp"
#include "gui/app/bars.hpp"
#include "gui/client/child.hpp"
#include "gui/panels/machine_panel.hpp"
#include "gui/panels/panel.hpp"

namespace ttyplc::gui {

enum class View : std::uint8_t { trainee, instructor };

/// The window while it shows one simulator.
class Workspace {
 public:
  struct Options {
    std::string token;
    std::optional<View> view;  ///< of a drill
    std::string device;
    std::string panel;
    bool has_seed = false;
  };

  enum class Navigation : std::uint8_t { stay, leave, try_again };

  /// `simulator.child` is null if the inspector did not start the simulator.
  Workspace(Started simulator, Options options);

  [[nodiscard]] Session& session() { return session_; }
  /// Why the connection to the simulator has ended, or empty.
  [[nodiscard]] std::string disconnect_reason();
  void tick();
  Navigation draw();

 private:
  /// Panels of which one is shown at a time.
  using Group = std::vector<std::string>;

  void set_up();
  Navigation draw_connection_problem();
  void ask_for_view();
  void draw_panels();
  void draw_group(const Group& group, ImVec2 size);
  void draw_notice();

  Options options_;
  std::unique_ptr<Child> child_;
  Session session_;
  FileDialog files_;
  Toolbar toolbar_{session_};
  MachinePanel machine_{session_};
  std::map<std::string, std::unique_ptr<Panel>> panels_;
  std::vector<std::string> recent_;  ///< the panels' names, the one chosen last at the front
  std::set<std::string> devices_seen_;
  Notice notice_;
  WallTime notice_until_;
};

inline const std::vector<std::string> panel_names{"PLC",    "Program",  "Traffic", "Watch",
                                                  "Faults", "Scenario", "Drill"};

}  // namespace ttyplc::gui
