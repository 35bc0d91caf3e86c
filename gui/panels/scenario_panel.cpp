// How far the scenario has got, its snapshots, and what has been done by hand.

#include "base/files.hpp"
#include "base/text.hpp"
#include "gui/panels/panel.hpp"

namespace ttyplc::gui {
namespace {

constexpr std::size_t max_snapshots = 20;

void draw_list(std::string_view title, const std::vector<std::string>& items,
               std::optional<std::size_t> done = {}) {
  if (items.empty()) return;
  heading(done ? fmt::format("{}: {} of {} done", title, *done, items.size()) : std::string(title));
  ImGuiListClipper clipper;
  clipper.Begin(static_cast<int>(items.size()));
  while (clipper.Step()) {
    for (auto i = static_cast<std::size_t>(clipper.DisplayStart);
         std::cmp_less(i, clipper.DisplayEnd); ++i) {
      const bool is_done = i < done.value_or(0);
      const std::string_view to_come = done == i ? "▶" : "·";
      label(is_done ? "✓" : to_come, is_done ? ink::good : ink::accent,
            fmt::format("{}/{}", lower(title), i + 1));
      ImGui::SameLine(px(32));
      const WithFace face(Face::code);
      const std::string_view item = items[i];
      fitted(item.starts_with('{') ? item.substr(1, item.size() - 2) : item,
             is_done ? ink::faint : ink::text);
    }
  }
}

class ScenarioPanel final : public Panel {
 public:
  ScenarioPanel(Session& session, FileDialog& files) : session_(session), files_(files) {}

  void draw() override {
    draw_controls();
    draw_snapshots();
    const ScenarioText& text = session_->scenario;
    const Card card("script", {0, 0}, ink::well, true);
    draw_list("Steps", text.steps, session_->status.steps_done);
    draw_list("Events", text.events);
    draw_list("Always", text.always);
    draw_list("Finally", text.finally);
    if (text.steps.empty() && text.events.empty() && text.always.empty() && text.finally.empty())
      paragraph(
          "This scenario has no steps, events or rules. Operate the machine, inject some faults, "
          "and "
          "then press \"Save as scenario\" to get a scenario that replays them.",
          ink::faint);
  }

 private:
  struct Snapshot {
    double time = 0;
    std::string json;
  };

  void draw_controls() {
    if (button("scenario/save",
               {.text = "Save as scenario...",
                .tip = "Writes a scenario that replays everything done by hand since time 0",
                .colour = ink::primary})) {
      session_.fetch<Values>("/v1/recording", [this](Values answer) {
        files_.save("Save as scenario", "by-hand.yaml", answer["yaml"].shown());
      });
    }
    ImGui::SameLine();
    if (button("scenario/snapshot",
               {.text = "Take a snapshot",
                .tip = "Keeps the whole state, so that you can restore it later",
                .is_enabled = snapshots_.size() < max_snapshots}))
      take_snapshot();
    ImGui::SameLine();
    if (button("scenario/open", {.text = "Restore from a file..."})) {
      files_.open("Restore a snapshot", [this](const std::string& path) {
        return read_file(path, io::max_message_mib).map([this](const std::string& json) {
          restore(json);
        });
      });
    }
    ImGui::SameLine();
    if (button(
            "scenario/reset",
            {.text = "Back to the start",
             .tip = "Goes back to time 0, and forgets what was done by hand. The ports stay open",
             .needs_confirmation = true}))
      session_.act({"reset", "true"});
    const std::string seed = fmt::format("seed {}", session_->status.seed);
    continue_at_right(width_of(seed));
    fitted(seed, ink::faint);
  }

  void take_snapshot() {
    const auto time = std::make_shared<double>();
    session_.fetch<Status>("/v1/status", [time](const Status& status) { *time = status.time; });
    session_.call({"GET", "/v1/snapshot"},
                  [this, time](const std::string& json) { snapshots_.push_back({*time, json}); });
  }

  void restore(const std::string& json) {
    session_.call({"PUT", "/v1/snapshot", json}, [this](const std::string& /*answer*/) {
      session_.notify({"The snapshot is restored"});
    });
  }

  void draw_snapshots() {
    if (snapshots_.empty()) return;
    const float rows = std::min(static_cast<float>(snapshots_.size()), 4.5F);
    const Table table(
        "snapshots",
        {{"Snapshots last while this window is open, unless they are saved"}, {"", 180}},
        {0, px(22) + (rows * px(26))});
    if (!table) return;
    for (std::size_t i = 0; i < snapshots_.size(); ++i) {
      ImGui::TableNextRow();
      cell(fmt::format("At {:.1f} s", snapshots_[i].time));
      ImGui::TableNextColumn();
      const auto pressed = [&](std::string_view name, std::string_view text) {
        const bool is_pressed =
            button(fmt::format("snapshot/{}/{}", i + 1, name), {.text = text, .height = px(22)});
        ImGui::SameLine(0, px(2));
        return is_pressed;
      };
      if (pressed("restore", "Restore")) restore(snapshots_[i].json);
      if (pressed("save", "Save..."))
        files_.save("Save the snapshot", "snapshot.json", snapshots_[i].json);
      if (pressed("forget", "×"))
        snapshots_.erase(snapshots_.begin() + static_cast<std::ptrdiff_t>(i));
    }
  }

  Session& session_;
  FileDialog& files_;
  std::vector<Snapshot> snapshots_;
};

}  // namespace

std::unique_ptr<Panel> make_scenario_panel(Session& session, FileDialog& files) {
  return std::make_unique<ScenarioPanel>(session, files);
}

}  // namespace ttyplc::gui
