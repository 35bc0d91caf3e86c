#pragma once

#include <string>
#include <string_view>

// Where each control is and what it says, for `--controls`. A script cannot find that out from
// pixels, and Dear ImGui has no accessibility tree.
namespace ttyplc::gui::controls_file {

void enable();
/// The item that has just been drawn.
void record(std::string_view name, std::string_view text = "");
/// Its size, and a count of clicks, by which a script knows that one has been seen.
void record_window();
/// This frame's, as JSON.
std::string take();

}  // namespace ttyplc::gui::controls_file
