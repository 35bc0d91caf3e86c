#pragma once

#include <variant>

#include "base/wall_clock.hpp"
#include "gui/client/child.hpp"
#include "gui/kit/file_dialog.hpp"

namespace ttyplc::gui {

/// A scenario to start, or a simulator to attach to.
using Target = std::variant<std::string, SocketAddress>;

/// The window while it shows no simulator.
class StartPage {
 public:
  /// `error` says why the last choice failed, or is empty.
  explicit StartPage(std::string error = "");

  std::optional<Target> draw();

 private:
  void draw_running();
  void draw_builtins(std::string_view title, bool are_drills);

  std::string error_;
  std::vector<Builtin> builtins_;
  std::vector<SocketAddress> running_;
  WallTime next_search_;
  FileDialog files_;
  std::optional<Target> chosen_;
};

}  // namespace ttyplc::gui
