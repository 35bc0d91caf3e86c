#include "gui/app/start_page.hpp"

#include <algorithm>
#include <cmath>

#include "gui/kit/widgets.hpp"
#include "gui/machines/registry.hpp"
#include "sim/io/linux/run_files.hpp"

namespace ttyplc::gui {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t columns = 3;

bool tile(const std::string& name, std::string_view title, std::string_view words, float width) {
  const bool is_pressed = button(name, {.colour = ink::card, .width = width, .height = px(48)});
  if (width_of(words) > width) tip(words);
  const ImVec2 corner = ImGui::GetItemRectMin();
  const ImVec4 clip{corner.x, corner.y, corner.x + width - px(6), corner.y + px(48)};
  ImDrawList& pen = *ImGui::GetWindowDrawList();
  pen.AddText({corner.x + px(10), corner.y + px(5)}, ink::text, title.begin(), title.end());
  const WithFace face(Face::small);
  pen.AddText(nullptr, 0, {corner.x + px(10), corner.y + px(26)}, ink::faint, words.begin(),
              words.end(), 0, &clip);
  return is_pressed;
}

}  // namespace

StartPage::StartPage(std::string error) : error_(std::move(error)) {
  auto builtins = list_builtins();
  if (!builtins) error_ = builtins.error();
  builtins_ = builtins.value_or(std::vector<Builtin>{});
  std::ranges::sort(builtins_, {}, [](const Builtin& each) {
    return std::pair(std::ranges::find(featured_scenarios(), each.name), each.name);
  });
}

std::optional<Target> StartPage::draw() {
  const float width = std::min(room().x, px(1400));
  ImGui::SetCursorPosX(std::floor((ImGui::GetWindowWidth() - width) / 2));
  {
    const Card page("page", {width, 0}, ink::none, true);
    {
      const WithFace face(Face::large);
      label("ttyplc");
    }
    continue_at_right(px(190));
    if (button("open",
               {.text = "Open a scenario file...", .colour = ink::primary, .width = px(190)})) {
      files_.open("Open a scenario", [this](const std::string& path) {
        chosen_ = path;
        return Result<void>{};
      });
    }
    label("A PLC and its machine, on a virtual serial port. Choose what to run.", ink::faint);
    if (!error_.empty()) paragraph("▲ " + error_, ink::bad, "trouble");
    draw_running();
    draw_builtins("Scenarios", false);
    draw_builtins("Drills for operators", true);
  }
  files_.draw();
  return std::exchange(chosen_, std::nullopt);
}

void StartPage::draw_running() {
  if (WallClock::now() >= next_search_) {
    running_ = io::find_running();
    next_search_ = WallClock::now() + 1s;
  }
  if (running_.empty()) return;
  heading("Running now");
  const float width = share_of_row(columns);
  for (std::size_t i = 0; i < running_.size(); ++i) {
    if (i % columns != 0) ImGui::SameLine();
    need_glyphs(running_[i].path);
    if (tile(fmt::format("attach/{}", i + 1), "Attach", running_[i].path, width))
      chosen_ = running_[i];
  }
}

void StartPage::draw_builtins(std::string_view title, bool are_drills) {
  heading(title);
  const float width = share_of_row(columns);
  std::size_t drawn = 0;
  for (const auto& [name, words, has_drill] : builtins_) {
    if (has_drill != are_drills) continue;
    if (drawn % columns != 0) ImGui::SameLine();
    if (tile("start/" + name, name, words, width)) chosen_ = name;
    ++drawn;
  }
}

}  // namespace ttyplc::gui
