#include "gui/kit/widgets.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <imgui_internal.h>
#include <imgui_stdlib.h>

#include "base/text.hpp"
#include "gui/kit/controls_file.hpp"
#include "gui/kit/keyboard.hpp"
#include "gui/kit/line_breaks.hpp"

namespace ttyplc::gui {
namespace {

constexpr double tooltip_delay_s = 0.4;

class ScopedId {
 public:
  explicit ScopedId(std::string_view name) { ImGui::PushID(name.begin(), name.end()); }
  ScopedId(const ScopedId&) = delete;
  ScopedId& operator=(const ScopedId&) = delete;
  ~ScopedId() { ImGui::PopID(); }
};

ImDrawList& pen() { return *ImGui::GetWindowDrawList(); }

/// The text's first line, cut to fit the width.
std::string shortened(std::string_view text, float width) {
  const std::string_view line = text.substr(0, text.find('\n'));
  if (line.size() == text.size() && width_of(text) <= width) return std::string(text);
  const char* end = line.begin();
  ImGui::GetFont()->CalcTextSizeA(ImGui::GetFontSize(), std::max(width - width_of("..."), 1.0F), 0,
                                  line.begin(), line.end(), &end);
  return std::string(line.begin(), end) + "...";
}

/// Writes on the item that has just been drawn. Returns false if the text had to be shortened.
bool write_on_item(std::string_view text, ImU32 colour, bool is_left_aligned) {
  const ImVec2 corner = ImGui::GetItemRectMin();
  const ImVec2 size = ImGui::GetItemRectSize();
  const float margin = is_left_aligned ? ImGui::GetStyle().FramePadding.x : px(1);
  const std::string shown = shortened(text, size.x - (2 * margin));
  const float left = is_left_aligned ? margin : (size.x - width_of(shown)) / 2;
  pen().AddText(
      {std::round(corner.x + left), std::round(corner.y + ((size.y - ImGui::GetFontSize()) / 2))},
      ImGui::GetColorU32(colour), shown.c_str());
  return shown == text;
}

/// After a click the mouse must move first. Otherwise a tooltip would cover the next button.
bool has_mouse_rested() {
  static ImVec2 place;
  static double since = 0;
  const ImVec2 mouse = ImGui::GetMousePos();
  if (std::abs(mouse.x - place.x) + std::abs(mouse.y - place.y) > px(4)) {
    place = mouse;
    since = ImGui::GetTime();
  }
  if (ImGui::IsAnyMouseDown()) since = HUGE_VAL;
  return ImGui::GetTime() - since > tooltip_delay_s && !ImGui::IsAnyItemActive();
}

/// For the button that has just been drawn. True at a second press, if the pointer stayed on it.
bool is_confirmed(ImGuiID& confirming, bool is_pressed) {
  const ImGuiID id = ImGui::GetID("##button");
  if (confirming == id && !ImGui::IsItemHovered()) confirming = 0;
  return is_pressed && std::exchange(confirming, confirming == id ? 0 : id) == id;
}

}  // namespace

float width_of(std::string_view text) {
  need_glyphs(text);
  return text.empty() ? 0 : ImGui::CalcTextSize(text.begin(), text.end()).x;
}

float share_of_row(std::size_t count) {
  const float gap = ImGui::GetStyle().ItemSpacing.x;
  return std::floor(((room().x + gap) / static_cast<float>(count)) - gap);
}

void continue_at_right(float width) {
  ImGui::SameLine();
  ImGui::SetCursorPosX(ImGui::GetCursorPosX() + std::max(room().x - width, 0.0F));
}

void label(std::string_view text, ImU32 colour, std::string_view name) {
  need_glyphs(text);
  ImGui::PushStyleColor(ImGuiCol_Text, colour);
  ImGui::TextUnformatted(std::string(text).c_str());
  ImGui::PopStyleColor();
  if (!name.empty()) controls_file::record(name, text);
}

void caption(std::string_view text, ImU32 colour) {
  ImGui::AlignTextToFramePadding();
  label(text, colour);
  ImGui::SameLine();
}

void begin_captioned(std::string_view text, float width) {
  ImGui::BeginGroup();
  ImGui::GetCurrentWindow()->DC.CurrLineTextBaseOffset = 0;  // or it lines up with the last group
  const WithFace face(Face::small);
  fitted(text, ink::faint, width);
  ImGui::SetCursorPosY(ImGui::GetCursorPosY() - px(5));
}

void heading(std::string_view text) {
  if (ImGui::GetCursorPosY() > ImGui::GetFrameHeight()) ImGui::Spacing();
  ImGui::GetCurrentWindow()->DC.CurrLineTextBaseOffset = 0;
  const WithFace face(Face::small);
  label(upper(text), ink::accent);
}

void paragraph(std::string_view text, ImU32 colour, std::string_view name) {
  label(broken_into_lines(text, room().x), colour);
  if (!name.empty()) controls_file::record(name, text);
}

void fitted(std::string_view text, ImU32 colour, float width) {
  need_glyphs(text);
  const std::string shown = shortened(text, width == 0 ? room().x : width);
  label(shown, colour);
  if (shown != text) tip(text);
}

void banner(std::string_view name, std::string_view text, ImU32 colour) {
  ImGui::Dummy({room().x, px(30)});
  const ImVec2 from = ImGui::GetItemRectMin();
  const ImVec2 to = ImGui::GetItemRectMax();
  pen().AddRectFilled(from, to, blend(ink::well, colour, 0.2F), px(4));
  pen().AddRect(from, to, blend(ink::well, colour, 0.6F), px(4));
  if (!write_on_item(text, colour, true)) tip(text);
  controls_file::record(name, text);
}

void tip(std::string_view text) {
  if (text.empty() || !ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled) ||
      !has_mouse_rested())
    return;
  const WithFace face(Face::body);
  ImGui::PushStyleVar(ImGuiStyleVar_Alpha, 1);
  ImGui::BeginTooltip();
  label(broken_into_lines(text, px(420)), ink::text, "tooltip");
  ImGui::EndTooltip();
  ImGui::PopStyleVar();
}

bool button(std::string_view name, const Button& look) {
  static ImGuiID confirming = 0;
  const ScopedId scope(name);
  const bool is_confirming = confirming == ImGui::GetID("##button");
  const std::string_view text = is_confirming ? "Sure?" : look.text;
  const ImU32 colour = is_confirming ? ink::danger : look.colour;
  const float width = look.width != 0 ? look.width : width_of(look.text) + px(20);
  const ImVec2 padding = ImGui::GetStyle().FramePadding;
  const std::string lines = look.wraps ? broken_into_lines(text, width - (2 * padding.x)) : "";
  const float height =
      look.wraps ? ImGui::CalcTextSize(lines.c_str()).y + (2 * padding.y) : look.height;

  ImGui::BeginDisabled(!look.is_enabled);
  ImGui::PushStyleColor(ImGuiCol_Button, colour);
  ImGui::PushStyleColor(ImGuiCol_ButtonHovered, blend(colour, ink::text, 0.15F));
  ImGui::PushStyleColor(ImGuiCol_ButtonActive, blend(colour, ink::well, 0.3F));
  const bool is_pressed = ImGui::Button("##button", {width, height});
  ImGui::PopStyleColor(3);
  const ImVec2 corner = ImGui::GetItemRectMin();
  if (look.wraps)
    pen().AddText({corner.x + padding.x, corner.y + padding.y}, ImGui::GetColorU32(ink::text),
                  lines.c_str());
  const bool is_whole = look.wraps || write_on_item(text, ink::text, look.is_left_aligned);
  controls_file::record(name, text);
  ImGui::EndDisabled();
  const bool acts = look.needs_confirmation ? is_confirmed(confirming, is_pressed) : is_pressed;
  tip(is_whole ? look.tip : look.text);
  return acts;
}

bool row(std::string_view name, bool is_selected, std::string_view text) {
  const ScopedId scope(name);
  const ImVec2 start = ImGui::GetCursorPos();
  const bool is_chosen =
      ImGui::Selectable("##row", is_selected, ImGuiSelectableFlags_SpanAllColumns);
  controls_file::record(name, text);
  ImGui::SetCursorPos(start);
  return is_chosen;
}

std::optional<std::size_t> drop_down(std::string_view name, std::string_view shown,
                                     const std::vector<std::string>& options, float width) {
  const ScopedId scope(name);
  if (button(name,
             {.text = shortened(shown, width - px(34)), .width = width, .is_left_aligned = true}))
    ImGui::OpenPopup("options");
  const ImVec2 from = ImGui::GetItemRectMin();
  const ImVec2 to = ImGui::GetItemRectMax();
  const ImVec2 arrow{to.x - px(12), (from.y + to.y) / 2};
  pen().AddTriangleFilled({arrow.x - px(4), arrow.y - px(2)}, {arrow.x + px(4), arrow.y - px(2)},
                          {arrow.x, arrow.y + px(3)}, ImGui::GetColorU32(ink::faint));
  if (!ImGui::IsPopupOpen("options")) return std::nullopt;

  std::optional<std::size_t> chosen;
  const float room_below = ImGui::GetIO().DisplaySize.y - to.y - px(8);
  const bool opens_upward = room_below < px(120);
  ImGui::SetNextWindowPos({from.x, opens_upward ? from.y - px(2) : to.y + px(2)}, ImGuiCond_Always,
                          {0, opens_upward ? 1.0F : 0.0F});
  ImGui::SetNextWindowSizeConstraints({width, 0},
                                      {px(480), opens_upward ? from.y - px(8) : room_below});
  if (!ImGui::BeginPopup("options")) return chosen;
  if (is_escape_pressed()) ImGui::CloseCurrentPopup();
  for (std::size_t i = 0; i < options.size(); ++i) {
    if (row(fmt::format("{}/{}", name, options[i]), options[i] == shown)) chosen = i;
    label(options[i]);
  }
  ImGui::EndPopup();
  return chosen;
}

std::optional<std::size_t> switch_between(std::string_view name, std::string_view current,
                                          const std::vector<std::string>& options,
                                          std::string_view tip_text) {
  std::optional<std::size_t> chosen;
  for (std::size_t i = 0; i < options.size(); ++i) {
    const bool is_current = same_name(options[i], current);
    if (i > 0) ImGui::SameLine(0, px(2));
    if (button(fmt::format("{}/{}", name, options[i]),
               {.text = (is_current ? "● " : "○ ") + options[i],
                .tip = tip_text,
                .colour = is_current ? ink::primary : ink::control,
                .width = width_of("● " + options[i]) + px(14)}))
      chosen = i;
  }
  return chosen;
}

std::optional<std::size_t> tabs(std::string_view current, const std::vector<std::string>& options) {
  std::optional<std::size_t> chosen;
  const float right = ImGui::GetCursorScreenPos().x + room().x;
  const float bottom = ImGui::GetCursorScreenPos().y + ImGui::GetFrameHeight();
  pen().AddLine({ImGui::GetCursorScreenPos().x, bottom}, {right, bottom}, ink::line);
  for (std::size_t i = 0; i < options.size(); ++i) {
    if (i > 0) ImGui::SameLine(0, px(2));
    const std::string name = "tab/" + options[i];
    const ScopedId scope(name);
    if (ImGui::InvisibleButton("tab", {width_of(options[i]) + px(28), ImGui::GetFrameHeight()}))
      chosen = i;
    const bool is_current = options[i] == current;
    write_on_item(options[i], is_current || ImGui::IsItemHovered() ? ink::text : ink::faint, false);
    if (is_current)
      pen().AddRectFilled({ImGui::GetItemRectMin().x, bottom - px(2)},
                          {ImGui::GetItemRectMax().x, bottom + px(1)}, ink::accent);
    controls_file::record(name, is_current ? "shown" : "");
  }
  ImGui::Spacing();
  return chosen;
}

bool text_field(std::string_view name, std::string& text, const std::string& hint, float width) {
  const ScopedId scope(name);
  need_glyphs(text + hint);
  ImGui::SetNextItemWidth(width);
  ImGui::PushStyleVar(ImGuiStyleVar_FrameBorderSize, 1);
  const bool is_entered =
      ImGui::InputTextWithHint("##text", hint.c_str(), &text, ImGuiInputTextFlags_EnterReturnsTrue);
  ImGui::PopStyleVar();
  controls_file::record(name, text);
  return is_entered;
}

std::optional<std::string> value_field(std::string_view name, const std::string& value,
                                       float width) {
  // One draft for each field: a click starts editing the next field before the last is finished.
  static std::map<ImGuiID, std::string> drafts;
  const ScopedId scope(name);
  const ImGuiID id = ImGui::GetID("##value");
  std::string text = drafts.contains(id) ? drafts[id] : value;
  need_glyphs(text);
  ImGui::SetNextItemWidth(width);
  ImGui::PushStyleVar(ImGuiStyleVar_FrameBorderSize, 1);
  const bool is_entered = ImGui::InputText(
      "##value", &text, ImGuiInputTextFlags_AutoSelectAll | ImGuiInputTextFlags_EnterReturnsTrue);
  ImGui::PopStyleVar();
  controls_file::record(name, text);

  const bool is_cancelled = is_escape_pressed();
  const bool is_finished = is_entered || (ImGui::IsItemDeactivatedAfterEdit() && !is_cancelled);
  if (ImGui::IsItemActive()) {
    drafts[id] = text;
  } else {
    drafts.erase(id);
  }
  return is_finished ? std::optional(text) : std::nullopt;
}

void lamp(std::string_view name, bool is_lit, ImU32 colour) {
  const float height = ImGui::GetTextLineHeight();
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const ImVec2 centre{corner.x + px(6), corner.y + (height / 2)};
  ImGui::Dummy({px(16) + width_of(name), height});
  if (is_lit) {
    pen().AddCircleFilled(centre, px(8), blend(colour, colour & ~IM_COL32_A_MASK, 0.8F));
    pen().AddCircleFilled(centre, px(5), colour);
  } else {
    pen().AddCircle(centre, px(4), ink::steel);
  }
  pen().AddText({corner.x + px(16), corner.y}, is_lit ? ink::text : ink::faint, name.begin(),
                name.end());
  controls_file::record(fmt::format("lamp/{}", name), is_lit ? "on" : "off");
}

Card::Card(const char* name, ImVec2 size, ImU32 colour, bool scrolls) {
  // A child is padded only if it has a border.
  ImGui::PushStyleColor(ImGuiCol_Border, colour);
  ImGui::PushStyleColor(ImGuiCol_ChildBg, colour);
  ImGui::BeginChild(
      name, size, true,
      scrolls ? 0 : ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
  ImGui::PopStyleColor(2);
}

Card::Card(const char* name, ImVec2 size) {
  ImGui::BeginChild(name, size, true,
                    ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
}

Table::Table(const char* name, const std::vector<Column>& columns, ImVec2 size)
    : is_shown_(ImGui::BeginTable(
          name, static_cast<int>(columns.size()),
          ImGuiTableFlags_ScrollY | ImGuiTableFlags_RowBg | ImGuiTableFlags_PadOuterX, size)) {
  if (!is_shown_) return;
  ImGui::TableSetupScrollFreeze(0, 1);
  for (const auto& [title, width] : columns)
    ImGui::TableSetupColumn(
        title, width == 0 ? ImGuiTableColumnFlags_WidthStretch : ImGuiTableColumnFlags_WidthFixed,
        width == 0 ? 1 : px(width));
  ImGui::TableNextRow(ImGuiTableRowFlags_Headers);
  for (const Column& column : columns) cell(column.heading, ink::faint, Face::small);
}

Table::~Table() {
  if (is_shown_) ImGui::EndTable();
}

void cell(std::string_view text, ImU32 colour, Face face) {
  ImGui::TableNextColumn();
  const WithFace with(face);
  fitted(text, colour);
}

std::string clock_text(double seconds) {
  const auto whole = static_cast<std::int64_t>(std::max(seconds, 0.0));
  if (whole < 3600) return fmt::format("{}:{:02}", whole / 60, whole % 60);
  return fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

}  // namespace ttyplc::gui
