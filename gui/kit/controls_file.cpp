#include "gui/kit/controls_file.hpp"

#include <cmath>
#include <optional>

#include <imgui.h>
#include <imgui_internal.h>

#include "base/json_builder.hpp"

namespace ttyplc::gui::controls_file {
namespace {

std::optional<JsonBuilder> records;  // none unless enabled

}  // namespace

void enable() { records.emplace(); }

void record(std::string_view name, std::string_view text) {
  if (!records || ImGui::GetCurrentWindow()->Hidden || ImGui::GetCurrentWindow()->SkipItems) return;
  const ImRect item(ImGui::GetItemRectMin(), ImGui::GetItemRectMax());
  const ImRect& clip = ImGui::GetCurrentWindow()->InnerRect;
  const bool can_scroll_to = ImGui::GetCurrentWindow()->ScrollbarY;
  if (can_scroll_to && !clip.Contains(item.GetCenter())) return;
  const bool is_cut =
      item.Min.x < clip.Min.x - 1 || item.Max.x > clip.Max.x + 1 ||
      (!can_scroll_to && (item.Min.y < clip.Min.y - 1 || item.Max.y > clip.Max.y + 1));
  const bool is_disabled = (GImGui->CurrentItemFlags & ImGuiItemFlags_Disabled) != 0;
  records->object(name, JsonBuilder()
                            .integer("x", std::lround(item.GetCenter().x))
                            .integer("y", std::lround(item.GetCenter().y))
                            .text("text", text)
                            .flag("enabled", !is_disabled)
                            .flag("hovered", ImGui::IsItemHovered())
                            .flag("active", ImGui::IsItemActive())
                            .flag("clipped", is_cut));
}

void record_window() {
  static int clicks = 0;
  if (!records) return;
  if (ImGui::IsMouseReleased(ImGuiMouseButton_Left)) ++clicks;
  const ImVec2 size = ImGui::GetIO().DisplaySize;
  records->object("window", JsonBuilder()
                                .integer("width", std::lround(size.x))
                                .integer("height", std::lround(size.y))
                                .text("text", "")
                                .integer("clicks", clicks));
}

std::string take() {
  if (!records) return "";
  std::string text = records->dump() + '\n';
  records.emplace();
  return text;
}

}  // namespace ttyplc::gui::controls_file
