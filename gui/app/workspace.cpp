#include "gui/app/workspace.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "base/utf8.hpp"
#include "gui/kit/window.hpp"

namespace ttyplc::gui {
namespace {

using namespace std::chrono_literals;

/// From this height, two panels are shown at once.
constexpr float two_panel_height = 900;
constexpr std::size_t max_devices_watched = 2;

}  // namespace

Workspace::Workspace(Started simulator, Options options)
    : options_(std::move(options)),
      child_(std::move(simulator.child)),
      session_(simulator.address, options_.token, options_.device, Window::wake) {}

std::string Workspace::disconnect_reason() {
  std::string why = session_.disconnect_reason();
  if (why.empty() || !child_ || !session_.is_ready()) return why;
  const std::string error_output = child_->error_output();
  return error_output.empty() ? "It was stopped." : error_output;
}

void Workspace::tick() {
  session_.tick();
  if (panels_.empty() && session_.is_ready()) set_up();
  if (session_.is_ready() && session_.disconnect_reason().empty() &&
      devices_seen_.insert(session_->device.name).second &&
      devices_seen_.size() <= max_devices_watched) {
    for (const std::string& point : session_->device.plots)
      session_.watch(session_.qualified(point));
  }
  if (auto notice = session_.take_notice()) {
    notice_ = std::move(*notice);
    notice_until_ = WallClock::now() + (notice_.is_error ? 8s : 3s);
  }
}

void Workspace::set_up() {
  panels_["PLC"] = make_memory_panel(session_);
  panels_["Program"] = make_program_panel(session_);
  panels_["Traffic"] = make_traffic_panel(session_, files_);
  panels_["Watch"] = make_watch_panel(session_);
  panels_["Faults"] = make_faults_panel(session_);
  panels_["Scenario"] = make_scenario_panel(session_, files_);
  panels_["Drill"] = make_drill_panel(session_, files_);

  recent_ = panel_names;
  if (!session_->scenario.has_drill) options_.view = View::instructor;
  if (session_->scenario.has_drill) recent_.insert(recent_.begin(), "Drill");
  if (!options_.panel.empty()) recent_.insert(recent_.begin(), options_.panel);
  // Whoever starts a drill is the trainee. A random seed keeps the fault from being predictable.
  if (!child_ || !session_->scenario.has_drill) return;
  options_.view = options_.view.value_or(View::trainee);
  if (!options_.has_seed && session_->status.seed == 0) reseed_drill(session_);
}

Workspace::Navigation Workspace::draw() {
  Navigation navigation = draw_connection_problem();
  if (panels_.empty()) return navigation;
  session_.set_trainee(options_.view != View::instructor);
  if (session_.disconnect_reason().empty() && toolbar_.draw(child_ != nullptr))
    navigation = Navigation::leave;
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {0, 0});
  ImGui::BeginChild("panels", {0, -status_bar_height(session_)});
  ImGui::PopStyleVar();
  if (options_.view) {
    draw_panels();
  } else {
    ask_for_view();
  }
  ImGui::EndChild();
  draw_status_bar(session_);
  if (const std::string saved = files_.draw(); !saved.empty())
    session_.notify({"Saved as " + saved});
  draw_notice();
  return navigation;
}

/// The last known state stays on the screen, so that the traffic can still be read and exported.
Workspace::Navigation Workspace::draw_connection_problem() {
  const std::string why = disconnect_reason();
  if (why.empty() && session_.is_stalled())
    banner("stalled", "▲ The simulator is not answering. Is it suspended?", ink::warning);
  if (why.empty() && !panels_.empty()) return Navigation::stay;

  const float lines = std::min(static_cast<float>(std::ranges::count(why, '\n')), 5.0F);
  const Card card("trouble", {0, px(68) + (lines * px(18))},
                  blend(ink::card, ink::danger, why.empty() ? 0 : 0.3F), true);
  const std::string_view headline =
      panels_.empty() ? "▲ There is no simulator to show"
                      : "▲ The simulator has stopped. This is its last known state";
  caption(why.empty() ? "Connecting..." : headline, ink::text);
  continue_at_right(px(266));
  Navigation navigation = Navigation::stay;
  if (button("again", {.text = child_ ? "Start it again" : "Attach again",
                       .colour = ink::primary,
                       .width = px(120)}))
    navigation = Navigation::try_again;
  ImGui::SameLine();
  if (button("leave", {.text = "Choose another", .width = px(140)})) navigation = Navigation::leave;
  paragraph(why, ink::text, "loss");
  return navigation;
}

void Workspace::ask_for_view() {
  const Card card("view", {0, 0});
  ImGui::SetCursorPos({(room().x / 2) - px(260), room().y / 3});
  ImGui::BeginGroup();
  {
    const WithFace face(Face::large);
    label("This simulator runs a drill. Who are you?");
  }
  label("A trainee sees the machine, its panel and its alarms. An instructor sees everything.",
        ink::faint);
  ImGui::Spacing();
  if (button("view/trainee",
             {.text = "The trainee", .colour = ink::primary, .width = px(260), .height = px(44)}))
    options_.view = View::trainee;
  ImGui::SameLine();
  if (button("view/instructor", {.text = "The instructor", .width = px(260), .height = px(44)}))
    options_.view = View::instructor;
  ImGui::EndGroup();
}

void Workspace::draw_panels() {
  machine_.update();
  if (!machine_.is_empty()) {
    const float width =
        session_.is_trainee() ? room().x * 0.5F : std::min(room().x * 0.42F, room().x - px(750));
    machine_.draw({std::floor(std::max(width, px(506))), 0});
    ImGui::SameLine();
  }
  if (session_.is_trainee()) {
    const Card card("drill", {0, 0});
    panels_["Drill"]->draw();
    return;
  }

  Group all = panel_names;
  if (!session_->scenario.has_drill) std::erase(all, "Drill");
  if (session_->device.program.empty()) std::erase(all, "Program");
  ImGui::BeginGroup();
  if (room().y >= px(two_panel_height)) {
    const Group lower{"Traffic", "Watch"};
    for (const std::string& name : lower) std::erase(all, name);
    draw_group(all, {0, std::floor(room().y * 0.54F)});
    draw_group(lower, {0, 0});
  } else {
    draw_group(all, {0, 0});
  }
  ImGui::EndGroup();
}

void Workspace::draw_group(const Group& group, ImVec2 size) {
  const Card card(group.front().c_str(), size);
  const std::string shown = *std::ranges::find_first_of(recent_, group);
  if (const auto chosen = tabs(shown, group)) {
    std::erase(recent_, group[*chosen]);
    recent_.insert(recent_.begin(), group[*chosen]);
  }
  ImGui::PushID(shown.c_str());
  panels_[shown]->draw();
  ImGui::PopID();
}

void Workspace::draw_notice() {
  if (WallClock::now() > notice_until_) return;
  const std::string text =
      fmt::format("{} {}", notice_.is_error ? "▲" : "✓", utf8_prefix(notice_.text, 1000));
  const ImVec2 whole = ImGui::GetIO().DisplaySize;
  ImGui::SetNextWindowPos({whole.x - px(24), whole.y - px(76)}, ImGuiCond_Always, {1, 1});
  ImGui::SetNextWindowSize({std::min(width_of(text) + px(24), px(480)), 0});
  ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, px(6));
  ImGui::PushStyleColor(ImGuiCol_WindowBg, notice_.is_error ? ink::danger : ink::primary);
  ImGui::Begin("notice", nullptr,
               ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoInputs |
                   ImGuiWindowFlags_NoFocusOnAppearing);
  paragraph(text, ink::text, "notice");

  ImGui::End();
  ImGui::PopStyleColor();
  ImGui::PopStyleVar();
}

}  // namespace ttyplc::gui
