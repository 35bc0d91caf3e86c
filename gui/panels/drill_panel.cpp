// A drill: its briefing, the trainee's choices or the instructor's view of them, and the result.

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "base/wall_clock.hpp"
#include "gui/panels/panel.hpp"

namespace ttyplc::gui {
namespace {

void draw_timeline(const std::vector<DrillState::TimelineEntry>& timeline) {
  // The latest first, so that it needs no scrolling.
  for (auto entry = timeline.rbegin(); entry != timeline.rend(); ++entry) {
    const bool is_bad = entry->kind == "fault" || entry->kind == "alarm";
    const ImU32 otherwise = entry->kind == "drill" ? ink::text : ink::faint;
    label(clock_text(entry->time), ink::faint);
    ImGui::SameLine(px(56));
    paragraph((is_bad ? "▲ " : "") + entry->text, is_bad ? ink::bad : otherwise,
              entry == timeline.rbegin() ? "drill/latest" : "");
  }
}

void draw_figure(std::string_view name, const std::string& value, float width,
                 ImU32 colour = ink::text) {
  const Card card(std::string(name).c_str(), {width, px(62)}, ink::well);
  {
    const WithFace face(Face::small);
    label(name, ink::faint);
  }
  ImGui::SetCursorPosY(ImGui::GetCursorPosY() - px(4));
  const WithFace face(Face::large);
  label(value, colour, fmt::format("drill/{}", lower(name)));
}

class DrillPanel final : public Panel {
 public:
  DrillPanel(Session& session, FileDialog& files) : session_(session), files_(files) {}

  void draw() override {
    if (drill().stage.empty()) return;
    if (!drill().is_over()) report_is_for_.reset();
    if (drill().is_over()) {
      draw_result();
    } else if (!drill().is_running()) {
      draw_briefing();
    } else if (session_.is_trainee()) {
      draw_choices();
    } else {
      draw_instructor_view();
    }
  }

 private:
  [[nodiscard]] const DrillState& drill() const { return session_->drill; }

  void draw_briefing() {
    {
      const Card card("briefing", {0, -px(44)}, ink::well, true);
      heading("Briefing");
      paragraph(drill().briefing, ink::text, "drill/briefing");
      heading("How it is scored");
      paragraph(
          fmt::format("You have {} and 100 points, and need {} to pass. False alarms, wrong "
                      "diagnoses, needless repairs, hints and slowness cost points, and so does "
                      "finishing without naming the cause. Anything unsafe ends the drill.",
                      clock_text(drill().time_limit), drill().pass_mark),
          ink::faint);
      draw_hidden_fault();
    }
    if (button("drill/begin", {.text = "Begin the drill",
                               .tip = "Starts the clock",
                               .colour = ink::primary,
                               .width = px(180),
                               .height = px(36)}))
      session_.act({"trainee", "begin"});
    if (session_.is_trainee()) return;
    ImGui::SameLine();
    if (button("drill/shuffle", {.text = "Pick another fault",
                                 .tip = "Starts again with another seed",
                                 .height = px(36)}))
      reseed_drill(session_);
  }

  /// The API sends the fault only to an instructor.
  void draw_hidden_fault() const {
    const auto& fault = drill().fault;
    if (!fault) return;
    heading("Hidden from the trainee");
    paragraph(fmt::format("{} ({}). {}", fault->diagnosis, fault->inject,
                          fault->fired_at ? "It struck at " + clock_text(*fault->fired_at) + "."
                                          : "It has not struck yet."),
              ink::fault, "drill/fault");
    paragraph("The goal: " + fault->goal, ink::faint);
  }

  void draw_clock() const {
    const double left = drill().time_limit - drill().elapsed;
    const float width = share_of_row(3);
    draw_figure("Time left", clock_text(std::ceil(left)), width,
                left < 30 ? ink::warning : ink::text);
    ImGui::SameLine();
    draw_figure("Points", std::to_string(drill().score), width);
    ImGui::SameLine();
    draw_figure("To pass", std::to_string(drill().pass_mark), room().x);
  }

  void draw_choices() {
    draw_clock();
    {
      const Card card(
          "choices",
          {0, std::clamp(choices_height_, px(100), std::max(room().y - px(150), px(100)))},
          ink::none, true);
      heading("1  Notice");
      if (button("drill/report",
                 {.text = drill().is_reported ? "✓ Reported" : "Something is wrong",
                  .tip = "Press it as soon as you see trouble. A false alarm costs points",
                  .colour = ink::primary,
                  .width = share_of_row(2),
                  .is_enabled = !drill().is_reported}))
        session_.act({"trainee", "report"});
      draw_diagnoses();
      draw_repairs();
      choices_height_ = ImGui::GetCursorPosY() + px(4);
    }
    choose_log();
    draw_help();
    draw_log();
  }

  void choose_log() {
    if (const auto side = switch_between("drill/show", shows_briefing_ ? "Briefing" : "Log",
                                         {"Log", "Briefing"}, ""))
      shows_briefing_ = *side == 1;
  }

  void draw_log() const {
    const Card card("log", {0, 0}, ink::well, true);
    if (shows_briefing_) {
      paragraph(drill().briefing);
    } else {
      draw_timeline(drill().timeline);
    }
  }

  void draw_diagnoses() {
    heading("2  Name the cause");
    const auto& all = drill().diagnoses;
    const bool is_named = std::ranges::count(all, true, &DrillState::Diagnosis::is_right) > 0;
    const float width = share_of_row(2);
    for (std::size_t i = 0; i < all.size(); ++i) {
      const auto& [name, text, is_right] = all[i];
      if (i % 2 == 1) ImGui::SameLine();
      const std::string mark = is_right == true ? "✓ " : "× ";
      if (button("diagnose/" + name, {.text = is_right ? mark + text : text,
                                      .colour = is_right == true ? ink::primary : ink::control,
                                      .width = width,
                                      .is_enabled = is_right == true || (!is_named && !is_right),
                                      .wraps = true}) &&
          !is_named)
        session_.act({"diagnose", name});
    }
  }

  void draw_repairs() {
    heading("3  Order a repair, and finish the job");
    const auto& all = drill().repairs;
    const bool is_busy = std::ranges::any_of(
        all, [](const DrillState::Repair& each) { return each.left.has_value(); });
    for (const auto& [name, text, takes, left] : all) {
      if (button("repair/" + name, {.text = text,
                                    .colour = left ? ink::primary : ink::control,
                                    .width = room().x - px(130),
                                    .is_enabled = !is_busy || left,
                                    .wraps = true}) &&
          !is_busy)
        session_.act({"repair", name});
      ImGui::SameLine();
      label(left ? fmt::format("▶ {} to go", clock_text(std::ceil(*left)))
                 : "takes " + clock_text(takes),
            left ? ink::warning : ink::faint, "repairing/" + name);
    }
  }

  void draw_help() {
    const std::optional<int> cost = drill().hint_cost;
    continue_at_right(px(286));
    if (button("drill/hint",
               {.text = cost ? fmt::format("A hint, for {} points", *cost) : "No more hints",
                .width = px(170),
                .is_enabled = cost.has_value()})) {
      session_.act({"trainee", "hint"});
      shows_briefing_ = false;
    }
    ImGui::SameLine();
    if (button("drill/give up", {.text = "Give up",
                                 .tip = "Ends the drill with no points",
                                 .width = px(110),
                                 .needs_confirmation = true}))
      session_.act({"trainee", "give-up"});
  }

  void draw_instructor_view() {
    draw_clock();
    draw_hidden_fault();
    choose_log();
    draw_log();
  }

  void draw_times() const {
    const auto shown = [](std::optional<double> seconds) {
      return seconds ? fmt::format("{:.1f} s", *seconds) : "never";
    };
    const float width = share_of_row(4);
    draw_figure("Score", std::to_string(drill().score), width);
    ImGui::SameLine();
    draw_figure("To notice", shown(drill().to_notice), width);
    ImGui::SameLine();
    draw_figure("To diagnose", shown(drill().to_diagnose), width);
    ImGui::SameLine();
    draw_figure("To recover", shown(drill().to_recover), room().x);
  }

  void draw_debrief() const {
    const Card card("debrief", {0, -ImGui::GetFrameHeightWithSpacing()}, ink::well, true);
    if (drill().stage != "passed") paragraph(drill().verdict, ink::bad);
    for (const auto& [why, points] : drill().deductions)
      paragraph(fmt::format("−{}  {}", points, why), ink::warning);
    if (const auto& fault = drill().fault; fault && fault->fired_at) {
      heading("The fault");
      paragraph(fmt::format("{}. {}", fault->diagnosis, fault->debrief));
    }
    if (!drill().debrief.empty()) {
      heading("Debrief");
      paragraph(drill().debrief);
    }
    heading("Timeline, from the end");
    draw_timeline(drill().timeline);
  }

  /// Fetched early, so that the report can still be saved after the simulator has stopped.
  void fetch_report() {
    if (std::exchange(report_is_for_, trainee_) == trainee_) return;
    session_.try_fetch(
        "/v1/report?trainee=" + io::percent_encoded(trainee_),
        [this](const Result<std::string>& body) {
          report_ = body.and_then(decode<Values>).value_or(Values{})["html"].text.value_or("");
        });
  }

  void draw_result() {
    fetch_report();
    const bool has_passed = drill().stage == "passed";
    banner("drill/verdict", has_passed ? "✓ Passed" : "× Failed",
           has_passed ? ink::good : ink::bad);
    draw_times();
    draw_debrief();
    text_field("drill/name", trainee_, "The trainee's name", room().x - px(350));
    ImGui::SameLine();
    if (button("drill/save", {.text = "Save the report...",
                              .tip = "One HTML page, with all of this",
                              .colour = ink::primary,
                              .width = px(140),
                              .is_enabled = !report_.empty()})) {
      files_.save("Save the report", "report.html", report_);
    }
    ImGui::SameLine();
    if (button(
            "drill/again",
            {.text = "Same again", .tip = "The same fault, at the same moment", .width = px(100)}))
      session_.act({"reseed", std::to_string(session_->status.seed)});
    ImGui::SameLine();
    if (button("drill/another",
               {.text = "New fault",
                .tip = "The same drill, with a new random choice of the fault and its time",
                .width = room().x}))
      reseed_drill(session_);
  }

  Session& session_;
  FileDialog& files_;
  std::string trainee_;
  bool shows_briefing_ = false;
  float choices_height_ = 0;
  std::string report_;
  std::optional<std::string> report_is_for_;
};

}  // namespace

void reseed_drill(Session& session) {
  constexpr int max_seed = 99'999;  // short enough to type
  // std::random_device would need glibc 2.36, and the tarball must run on Ubuntu 22.04.
  const auto ticks = WallClock::now().time_since_epoch().count();
  session.act({"reseed", std::to_string(1 + (ticks % max_seed))});
}

std::unique_ptr<Panel> make_drill_panel(Session& session, FileDialog& files) {
  return std::make_unique<DrillPanel>(session, files);
}

}  // namespace ttyplc::gui
