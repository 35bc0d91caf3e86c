#include "gui/panels/machine_panel.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "gui/kit/widgets.hpp"
#include "gui/machines/registry.hpp"

namespace ttyplc::gui {
namespace {

using PanelItem = DeviceInfo::PanelItem;

constexpr std::size_t dials_in_row = 6;

class OperatorPanel {
 public:
  OperatorPanel(Session& session, const DeviceInfo::Panel& layout)
      : session_(session), layout_(layout) {}

  [[nodiscard]] float height() const {
    const std::size_t dial_rows = (layout_.dials.size() + dials_in_row - 1) / dials_in_row;
    return px(142) + (static_cast<float>(dial_rows) * px(48));
  }

  void draw() {
    draw_alarm();
    draw_lamps();
    draw_readings();
    ImGui::BeginDisabled(!session_.can_operate());
    draw_dials();
    draw_buttons();
    ImGui::EndDisabled();
  }

 private:
  [[nodiscard]] bool is_unpowered() const { return !session_.plc().has_power(); }
  [[nodiscard]] bool is_on(std::string_view tag) const {
    return !is_unpowered() && number_in(session_->state.tags, tag) != 0;
  }
  [[nodiscard]] bool is_local() const {
    return layout_.selector.empty() || number_in(session_->state.machine, layout_.selector) != 0;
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
    return is_unpowered() || found == session_->state.tags.end() ? "—" : found->second.shown();
  }

  /// A code's meaning, or a number with its unit.
  [[nodiscard]] std::string in_words(std::string_view tag) const {
    const DeviceInfo::Point& about = point(tag);
    const auto code = static_cast<std::size_t>(std::max(number_in(session_->state.tags, tag), 0.0));
    if (is_unpowered()) return "—";
    return code < about.meanings.size() ? about.meanings[code]
                                        : std::string(trim(value_of(tag) + ' ' + about.unit));
  }

  void explain(const PanelItem& item) const {
    const DeviceInfo::Point& about = point(item.tag);
    const std::string_view help = item.help.empty() ? about.help : item.help;
    tip(session_.is_trainee() ? std::string(help)
                              : fmt::format("{}\n{}, at {}", help, item.tag, about.at));
  }

  void draw_alarm() const {
    const std::string refusal =
        is_on(layout_.refusal) ? "Refused: " + in_words(layout_.refusal) : "";
    if (is_unpowered()) {
      banner("alarm", "○ The panel has no power", ink::faint);
    } else if (is_on(layout_.alarm)) {
      banner("alarm",
             fmt::format("▲ Alarm {}: {}{}{}", value_of(layout_.alarm), in_words(layout_.alarm),
                         refusal.empty() ? "" : ".  ", refusal),
             ink::bad);
    } else {
      banner("alarm", refusal.empty() ? "✓ No alarm" : "× " + refusal,
             refusal.empty() ? ink::good : ink::warning);
    }
  }

  void draw_lamps() const {
    const WithFace face(Face::small);
    for (const PanelItem& item : layout_.lamps) {
      lamp(item.label, is_on(item.tag), item.is_highlighted ? ink::warning : ink::good);
      explain(item);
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
    const float unit = room().x / (static_cast<float>(layout_.readings.size()) + 0.75F);
    float x = 0;
    for (const PanelItem& item : layout_.readings) {
      const float width = x == 0 ? 1.75F * unit : unit;
      if (x != 0) ImGui::SameLine(std::round(left + x));
      begin_captioned(item.label, width);
      label(in_words(item.tag), ink::text, "reading/" + item.tag);
      ImGui::EndGroup();
      explain(item);
      x += width;
    }
  }

  void draw_dials() {
    const float width = share_of_row(std::min(dials_in_row, layout_.dials.size() + 3));
    for (std::size_t i = 0; i < layout_.dials.size(); ++i) {
      const PanelItem& item = layout_.dials[i];
      if (i % dials_in_row != 0) ImGui::SameLine();
      begin_captioned(item.label, width);
      if (const auto typed = value_field("dial/" + item.tag, value_of(item.tag), width))
        session_.act({"set", {session_.qualified(item.tag), *typed}});
      ImGui::EndGroup();
      explain(item);
    }
    if (layout_.selector.empty()) return;
    ImGui::SameLine(0, px(16));
    begin_captioned(is_local() ? "Control" : "Control: the buttons need Local", room().x);
    if (const auto side =
            switch_between("control", is_local() ? "Local" : "Host", {"Host", "Local"},
                           "Who may command the machine: the host on the port, or this panel"))
      session_.act({"set", {session_.qualified(layout_.selector), *side == 1 ? "on" : "off"}});
    ImGui::EndGroup();
  }

  void draw_buttons() {
    const float stop_width = px(112);
    const float width =
        share_of_row(layout_.buttons.size()) -
        std::ceil((stop_width + px(6)) / static_cast<float>(layout_.buttons.size()));
    for (const PanelItem& item : layout_.buttons) {
      if (button("press/" + item.label,
                 {.text = item.label,
                  .colour = item.is_highlighted ? ink::primary : ink::control,
                  .width = width,
                  .height = px(32),
                  .is_enabled = is_local() || item.is_always_enabled}))
        session_.act({"press", session_.qualified(item.tag)});
      explain(item);
      ImGui::SameLine();
    }
    const bool is_pressed = number_in(session_->state.machine, "e_stop") != 0;
    if (button("press/E-stop",
               {.text = is_pressed ? "Release E-stop" : "■ E-stop",
                .tip = "The emergency stop. It stays in until it is released",
                .colour = is_pressed ? blend(ink::danger, ink::well, 0.5F) : ink::danger,
                .width = room().x,
                .height = px(32)}))
      session_.act({is_pressed ? "clear" : "inject", session_.qualified("e-stop")});
  }

  Session& session_;
  const DeviceInfo::Panel& layout_;
};

}  // namespace

void MachinePanel::update() {
  const std::pair now(session_->device.name, session_->status.jumps);
  if (std::exchange(pictures_are_for_, now) != now) pictures_ = make_pictures(session_->device);
}

void MachinePanel::draw(ImVec2 size) {
  const Card whole("machine", size);
  const std::optional<DeviceInfo::Panel>& layout = session_->device.panel;
  if (!layout) {
    draw_pictures();
    return;
  }
  OperatorPanel panel(session_, *layout);
  ImGui::BeginChild("picture", {0, -panel.height()});
  draw_pictures();
  ImGui::EndChild();
  panel.draw();
}

void MachinePanel::draw_pictures() {
  for (const auto& picture : pictures_) picture->draw(session_);
}

}  // namespace ttyplc::gui
