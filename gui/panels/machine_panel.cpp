// What an operator has: the machine itself, its alarms, and its panel.

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "base/user_error.hpp"
#include "gui/panels/panel.hpp"

namespace ttyplc::gui {
namespace {

constexpr std::size_t dials_in_row = 6;

/// A part of a panel, and the tag behind it.
struct Control {
  std::string_view tag;
  std::string_view text;
  std::string_view help;  ///< for an operator, where the tag's own is not
};

struct Machine {
  std::string_view name;
  void (*draw_picture)(const Session& session);
  std::string_view selector;  ///< that has to be on for the buttons to work; empty if it has none
  std::vector<Control> lamps;
  std::vector<Control> readings;  ///< the first is a code, with words for it
  std::vector<Control> dials;
  std::vector<Control> buttons;

  [[nodiscard]] std::size_t dial_rows() const {
    return (dials.size() + dials_in_row - 1) / dials_in_row;
  }
};

const std::vector<Machine>& machines() {
  // clang-format off
  static const std::vector<Machine> all{
    {"lift", draw_lift, "panel_local",
     {{"loaded", "Loaded"}, {"running", "Running"}, {"paused", "Paused"}, {"done", "Done"}, {"at_origin", "At origin"}},
     {{"step", "Step"}, {"surface", "Surface"}, {"height_measured", "Height"}, {"load_kg", "Load"}, {"jobs", "Jobs"}},
     {{"panel_surface", "Surface", "1 to 10; 0 keeps the one that is on the support"}, {"panel_height", "Height, mm", "-499 to 499"}},
     {{"panel_start", "Start", "start the job that is dialled in, or resume a paused one"}, {"panel_pause", "Pause", "stop where it is, until Start"},
      {"panel_origin", "Origin", "return to height 0"}, {"panel_reset", "Reset", "clear an alarm, or give up a paused job"}}},
    {"cutter", draw_cutter, "",
     {{"ready", "Ready"}, {"homed", "Homed"}, {"running", "Running"}, {"paused", "Paused"}, {"done", "Done"}},
     {{"phase", "Phase"}, {"z_counted", "Z"}, {"wheel_measured", "Wheel"}, {"motor_load", "Load"}, {"progress", "Progress"}},
     {{"cut_mode", "Mode, 1-4"}, {"wheel_wanted", "Wheel, r/min"}, {"feed", "Feed, mm/s"}, {"depth", "Depth, mm"},
      {"step", "Step, mm"}, {"slices", "Slices"}, {"pitch", "Pitch, mm"}, {"stroke", "Stroke, mm"},
      {"x_wanted", "Move to X"}, {"y_wanted", "Move to Y"}, {"z_wanted", "Move to Z"}},
     {{"start", "Start"}, {"pause", "Pause"}, {"stop", "Stop"}, {"reset", "Reset"}, {"home", "Home"}, {"move", "Move", "go to the three positions above"}}},
  };
  // clang-format on
  return all;
}

class OperatorPanel {
 public:
  OperatorPanel(Session& session, const Machine& machine) : session_(session), machine_(machine) {}

  void draw() {
    draw_alarm();
    draw_lamps();
    draw_readings();
    ImGui::BeginDisabled(!can_operate(session_));
    draw_dials();
    draw_buttons();
    ImGui::EndDisabled();
  }

 private:
  [[nodiscard]] bool is_dark() const { return !session_.plc().has_power(); }
  [[nodiscard]] bool is_on(std::string_view tag) const {
    return !is_dark() && number_in(session_->state.tags, tag) != 0;
  }
  [[nodiscard]] bool is_local() const {
    return machine_.selector.empty() || number_in(session_->state.machine, machine_.selector) != 0;
  }

  [[nodiscard]] const DeviceInfo::Point& point(std::string_view tag) const {
    static const DeviceInfo::Point none;
    const DeviceInfo::Point* found = find_named(session_->device.points, tag);
    return found == nullptr ? none : *found;
  }

  [[nodiscard]] std::string value_of(std::string_view tag) const {
    const Values& seen = session_->state.machine;
    if (const auto dial = seen.find(tag); dial != seen.end()) return dial->second.shown();
    const auto found = session_->state.tags.find(tag);
    return is_dark() || found == session_->state.tags.end() ? "—" : found->second.shown();
  }

  /// A code's meaning, or a number with its unit.
  [[nodiscard]] std::string in_words(std::string_view tag) const {
    const DeviceInfo::Point& about = point(tag);
    const auto code = static_cast<std::size_t>(std::max(number_in(session_->state.tags, tag), 0.0));
    if (is_dark()) return "—";
    return code < about.meanings.size() ? about.meanings[code]
                                        : std::string(trim(value_of(tag) + ' ' + about.unit));
  }

  void explain(const Control& part) const {
    const DeviceInfo::Point& about = point(part.tag);
    const std::string_view help = part.help.empty() ? about.help : part.help;
    tip(session_.is_trainee() ? std::string(help)
                              : fmt::format("{}\n{}, at {}", help, part.tag, about.at));
  }

  void draw_alarm() const {
    const std::string refusal = is_on("refusal") ? "Refused: " + in_words("refusal") : "";
    if (is_dark()) {
      banner("alarm", "○ The panel is dark", ink::faint);
    } else if (is_on("alarm_code")) {
      banner("alarm",
             fmt::format("▲ Alarm {}: {}{}{}", value_of("alarm_code"), in_words("alarm_code"),
                         refusal.empty() ? "" : ".  ", refusal),
             ink::bad);
    } else {
      banner("alarm", refusal.empty() ? "✓ No alarm" : "× " + refusal,
             refusal.empty() ? ink::good : ink::warning);
    }
  }

  void draw_lamps() const {
    const WithFace face(Face::small);
    for (const Control& part : machine_.lamps) {
      const auto& [tag, text, help] = part;
      lamp(text, is_on(tag), tag == "paused" ? ink::warning : ink::good);
      explain(part);
      ImGui::SameLine(0, px(10));
    }
    // The first two of any PLC's lamps are those for its power and for RUN.
    const std::vector<Status::Lamp>& lamps = session_.plc().lamps;
    for (std::size_t i = 0; session_.is_trainee() && i < std::min<std::size_t>(lamps.size(), 2);
         ++i) {
      lamp(lamps[i].name, lamps[i].is_lit, ink::accent);
      tip("A lamp of the PLC itself");
      ImGui::SameLine(0, px(10));
    }
    ImGui::NewLine();
  }

  void draw_readings() const {
    const float left = ImGui::GetCursorPosX();
    const float unit = room().x / (static_cast<float>(machine_.readings.size()) + 0.75F);
    float x = 0;
    for (const Control& part : machine_.readings) {
      const auto& [tag, text, help] = part;
      const float width = x == 0 ? 1.75F * unit : unit;
      if (x != 0) ImGui::SameLine(std::round(left + x));
      begin_captioned(text, width);
      label(in_words(tag), ink::text, fmt::format("reading/{}", tag));
      ImGui::EndGroup();
      explain(part);
      x += width;
    }
  }

  void draw_dials() {
    const float width = share_of_row(std::min(dials_in_row, machine_.dials.size() + 3));
    for (std::size_t i = 0; i < machine_.dials.size(); ++i) {
      const Control& part = machine_.dials[i];
      const auto& [tag, text, help] = part;
      if (i % dials_in_row != 0) ImGui::SameLine();
      begin_captioned(text, width);
      if (const auto typed = value_field(fmt::format("dial/{}", tag), value_of(tag), width))
        session_.act({"set", {session_.own(tag), *typed}});
      ImGui::EndGroup();
      explain(part);
    }
    if (machine_.selector.empty()) return;
    ImGui::SameLine(0, px(16));
    begin_captioned(is_local() ? "Control" : "Control: Local frees the buttons", room().x);
    if (const auto side =
            switch_between("control", is_local() ? "Local" : "Host", {"Host", "Local"},
                           "Who may command the machine: the host on the port, or this panel"))
      session_.act({"set", {session_.own(machine_.selector), *side == 1 ? "on" : "off"}});
    ImGui::EndGroup();
  }

  void draw_buttons() {
    const float stop_width = px(112);
    const float width =
        share_of_row(machine_.buttons.size()) -
        std::ceil((stop_width + px(6)) / static_cast<float>(machine_.buttons.size()));
    for (const Control& part : machine_.buttons) {
      const auto& [tag, text, help] = part;
      if (button(fmt::format("press/{}", text),
                 {.text = text,
                  .colour = text == "Start" ? ink::primary : ink::control,
                  .width = width,
                  .height = px(32),
                  .is_enabled = is_local() || text == "Pause"}))
        session_.act({"press", session_.own(tag)});
      explain(part);
      ImGui::SameLine();
    }
    const bool is_pressed = number_in(session_->state.machine, "e_stop") != 0;
    if (button("press/E-stop",
               {.text = is_pressed ? "Release E-stop" : "■ E-stop",
                .tip = "The emergency stop. It stays in until it is released",
                .colour = is_pressed ? blend(ink::danger, ink::well, 0.5F) : ink::danger,
                .width = room().x,
                .height = px(32)}))
      session_.act({is_pressed ? "clear" : "inject", session_.own("e-stop")});
  }

  Session& session_;
  const Machine& machine_;
};

}  // namespace

bool has_machine_to_draw(const Session& session) {
  return !session->device.machine.empty() || session->device.model == "sequencer";
}

bool can_operate(const Session& session) {
  return (!session.is_trainee() || session->drill.is_running()) && session.loss().empty();
}

void draw_machine(Session& session, ImVec2 size) {
  const Card whole("machine", size);
  if (session->device.model == "sequencer") draw_sequencer_front(session);
  if (session->device.machine == "parts") draw_parts(session);
  if (session->device.machine == "gauge-line") draw_gauge_line(session);
  const Machine* machine = find_named(machines(), session->device.machine);
  if (machine == nullptr) return;
  const float panel_height = px(142) + (static_cast<float>(machine->dial_rows()) * px(48));
  ImGui::BeginChild("picture", {0, -panel_height});
  machine->draw_picture(session);
  ImGui::EndChild();
  OperatorPanel(session, *machine).draw();
}

}  // namespace ttyplc::gui
