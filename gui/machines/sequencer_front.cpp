// The step sequencer's display and its four keys.

#include <array>
#include <cmath>

#include "gui/kit/controls_file.hpp"
#include "gui/kit/widgets.hpp"
#include "gui/machines/picture.hpp"

namespace ttyplc::gui {
namespace {

constexpr std::size_t display_columns = 16;
constexpr ImU32 glass = IM_COL32(138, 176, 92, 255);
constexpr ImU32 dark_glass = IM_COL32(52, 62, 44, 255);
constexpr ImU32 crystal = IM_COL32(18, 30, 14, 255);

struct Key {
  std::string_view name;
  std::string_view text;
  std::string_view help;
};

constexpr std::array<Key, 4> keys{
    {{"up", "▲ Up", "The previous item, or a higher value"},
     {"enter", "Enter", "Opens the menu, chooses, or goes to the next field"},
     {"down", "▼ Down", "The next item, or a lower value"},
     {"back", "Back", "Goes to the previous field, or leaves the menu"}}};

void draw_display(const Session& session) {
  const ImVec2 cell{px(18), px(30)};
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const ImVec2 size{(display_columns * cell.x) + px(16), (2 * cell.y) + px(12)};
  const ImU32 back = session.plc().has_power() ? glass : dark_glass;
  ImGui::Dummy(size);
  ImDrawList& pen = *ImGui::GetWindowDrawList();
  pen.AddRectFilled(corner, {corner.x + size.x, corner.y + size.y}, back, px(4));

  const WithFace face(Face::large);
  float y = corner.y + px(6);
  for (const std::string name : {"display_top", "display_bottom"}) {
    const auto tag = session->state.tags.find(name);
    std::string line = tag == session->state.tags.end() ? "" : tag->second.text.value_or("");
    controls_file::record(name, line);
    line.resize(display_columns, ' ');
    float x = corner.x + px(8);
    for (const char letter : line) {
      const std::string glyph(1, letter);
      pen.AddRectFilled({x, y}, {x + cell.x - px(1), y + cell.y - px(2)},
                        blend(back, crystal, 0.08F));
      pen.AddText({std::round(x + ((cell.x - width_of(glyph)) / 2)),
                   std::round(y + ((cell.y - ImGui::GetFontSize()) / 2) - px(1))},
                  crystal, glyph.c_str());
      x += cell.x;
    }
    y += cell.y;
  }
}

class SequencerFront final : public Picture {
 public:
  void draw(Session& session) override {
    draw_display(session);
    ImGui::SameLine();
    ImGui::BeginGroup();
    ImGui::BeginDisabled(!session.can_operate());
    const float width = std::min(share_of_row(2), px(120));
    for (std::size_t i = 0; i < keys.size(); ++i) {
      const auto& [name, text, help] = keys.at(i);
      if (i % 2 == 1) ImGui::SameLine();
      if (button(fmt::format("key/{}", name),
                 {.text = text, .tip = help, .width = width, .height = px(33)}))
        session.act({"press", session.qualified(fmt::format("key_{}", name))});
    }
    ImGui::EndDisabled();
    ImGui::EndGroup();
  }
};

}  // namespace

std::unique_ptr<Picture> make_sequencer_front() { return std::make_unique<SequencerFront>(); }

}  // namespace ttyplc::gui
