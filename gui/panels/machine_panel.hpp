#pragma once

#include <memory>
#include <utility>
#include <vector>

#include <imgui.h>

#include "gui/machines/picture.hpp"

namespace ttyplc::gui {

/// What an operator sees: the machine's picture, and the operator panel that the machine describes.
class MachinePanel {
 public:
  explicit MachinePanel(Session& session) : session_(session) {}

  /// Makes new pictures if another device has been chosen, or if the simulator's time has jumped.
  void update();
  [[nodiscard]] bool is_empty() const { return pictures_.empty() && !session_->device.panel; }
  void draw(ImVec2 size);

 private:
  void draw_pictures();

  Session& session_;
  std::vector<std::unique_ptr<Picture>> pictures_;
  std::pair<std::string, std::uint64_t> pictures_are_for_;  ///< a device, and a count of jumps
};

}  // namespace ttyplc::gui
