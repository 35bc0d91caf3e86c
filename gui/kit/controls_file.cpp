#include "gui/kit/controls_file.hpp"

#include <imgui.h>
#include <imgui_internal.h>

#include "base/json_text.hpp"
#include "base/text.hpp"

namespace ttyplc::gui::controls_file {
namespace {

bool is_enabled = false;
std::vector<std::string> records;

}  // namespace

void enable() { is_enabled = true; }

void record(std::string_view name, std::string_view text) {
  if (!is_enabled || ImGui::GetCurrentWindow()->Hidden || ImGui::GetCurrentWindow()->SkipItems)
    return;
  const ImRect item(ImGui::GetItemRectMin(), ImGui::GetItemRectMax());
  const ImRect& clip = ImGui::GetCurrentWindow()->InnerRect;
  const bool can_scroll_to = ImGui::GetCurrentWindow()->ScrollbarY;
  if (can_scroll_to && !clip.Contains(item.GetCenter())) return;
  const bool is_cut =
      item.Min.x < clip.Min.x - 1 || item.Max.x > clip.Max.x + 1 ||
      (!can_scroll_to && (item.Min.y < clip.Min.y - 1 || item.Max.y > clip.Max.y + 1));
  const bool is_disabled = (GImGui->CurrentItemFlags & ImGuiItemFlags_Disabled) != 0;
  records.push_back(fmt::format(
      R"({}: {{"x": {:.0f}, "y": {:.0f}, "text": {}, "enabled": {}, "hovered": {}, "active": {}, "clipped": {}}})",
      json_quoted(name), item.GetCenter().x, item.GetCenter().y, json_quoted(text), !is_disabled,
      ImGui::IsItemHovered(), ImGui::IsItemActive(), is_cut));
}

void record_window() {
  static int clicks = 0;
  if (!is_enabled) return;
  if (ImGui::IsMouseReleased(ImGuiMouseButton_Left)) ++clicks;
  const ImVec2 size = ImGui::GetIO().DisplaySize;
  records.push_back(
      fmt::format(R"("window": {{"width": {:.0f}, "height": {:.0f}, "text": "", "clicks": {}}})",
                  size.x, size.y, clicks));
}

std::string take() { return "{\n" + join(std::exchange(records, {}), ",\n") + "\n}\n"; }

}  // namespace ttyplc::gui::controls_file
