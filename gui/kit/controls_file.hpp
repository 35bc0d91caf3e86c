#pragma once

#include <string>
#include <string_view>

// Each control's position and text, for `--controls`. A script cannot find that out from
// pixels, and Dear ImGui has no accessibility tree.
namespace ttyplc::gui::controls_file {

void enable();
/// Records the item that has just been drawn.
void record(std::string_view name, std::string_view text = "");
/// Records the window's size and a count of clicks, which tells a script that its click arrived.
void record_window();
/// Returns this frame's records as JSON, and clears them.
std::string take();

}  // namespace ttyplc::gui::controls_file
