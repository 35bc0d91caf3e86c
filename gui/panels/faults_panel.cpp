// Every fault that the device can have, with a form made from its description.

#include <algorithm>

#include "base/text.hpp"
#include "gui/panels/panel.hpp"

namespace ttyplc::gui {
namespace {

std::string describe(const Status::Fault& fault, bool with_device) {
  std::string text = with_device ? fault.device + '.' + fault.name : fault.name;
  for (const auto& [key, value] : fault.settings) text += fmt::format(" {}={}", key, value.shown());
  return text;
}

class FaultsPanel final : public Panel {
 public:
  explicit FaultsPanel(Session& session) : session_(session) {}

  void draw() override {
    const std::vector<DeviceInfo::Fault>& faults = session_->device.faults;
    if (faults.empty()) return;
    if (find_named(faults, chosen_) == nullptr) {
      const auto first = std::ranges::find(faults, "machine", &DeviceInfo::Fault::of);
      chosen_ = (first == faults.end() ? faults.front() : *first).name;
    }
    const float rows = std::clamp(static_cast<float>(session_->status.faults.size()), 2.0F, 6.0F);
    const float height = room().y - px(60) - (rows * px(24));
    draw_list(height);
    ImGui::SameLine();
    draw_form(*find_named(faults, chosen_), height);
    draw_active_faults();
  }

 private:
  [[nodiscard]] bool is_active(const std::string& name) const {
    return std::ranges::any_of(session_->status.faults, [&](const Status::Fault& fault) {
      return fault.name == name && fault.device == session_->device.name;
    });
  }

  void draw_list(float height) {
    const bool is_wide = room().x > px(900);
    const Card card("list", {px(is_wide ? 430 : 290), height}, ink::well, true);
    if (!ImGui::BeginTable("groups", is_wide ? 3 : 2)) return;
    ImGui::TableNextColumn();
    draw_group("machine");
    if (is_wide && !session_->device.machine.empty()) ImGui::TableNextColumn();
    draw_group("PLC");
    ImGui::TableNextColumn();
    draw_group("line");
    ImGui::EndTable();
  }

  void draw_group(std::string_view owner) {
    bool is_first = true;
    for (const DeviceInfo::Fault& fault : session_->device.faults) {
      if (fault.of != owner) continue;
      if (std::exchange(is_first, false)) heading(owner);
      const bool is_injected = is_active(fault.name);
      ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {0, px(1)});
      if (button("fault/" + fault.name, {.text = (is_injected ? "■ " : "") + fault.name,
                                         .tip = fault.help,
                                         .colour = fault.name == chosen_ ? ink::primary : ink::well,
                                         .width = room().x,
                                         .height = px(22),
                                         .is_left_aligned = true}))
        chosen_ = fault.name;
      ImGui::PopStyleVar();
    }
  }

  void draw_form(const DeviceInfo::Fault& fault, float height) {
    const Card card("form", {0, height}, ink::none, true);
    std::map<std::string, std::string>& given = given_[fault.name];
    {
      const WithFace face(Face::large);
      label(fault.name);
    }
    continue_at_right(px(96));
    bool is_wanted = button(
        "fault/inject",
        {.text = "Inject", .tip = "Starts this fault now", .colour = ink::danger, .width = px(96)});
    paragraph(fault.help, ink::faint);
    ImGui::Spacing();
    for (const DeviceInfo::Parameter& parameter : fault.parameters) {
      if (fault.of == "line" && parameter.name == "port") {
        draw_port_parameter(parameter, given[parameter.name]);
      } else {
        is_wanted |= draw_parameter(parameter, given[parameter.name]);
      }
    }
    if (!is_wanted) return;

    Step step("fault", session_.qualified(fault.name));
    for (const auto& [key, value] : given) {
      if (!trim(value).empty()) step.add(key, value);
    }
    session_.act({"inject", step});
  }

  /// With no value, the fault acts on all of the device's ports.
  void draw_port_parameter(DeviceInfo::Parameter parameter, std::string& value) const {
    // The value may have been chosen for another device.
    if (!session_.plc().has_several_ports() || std::ranges::count(parameter.choices, value) == 0)
      value.clear();
    if (!session_.plc().has_several_ports()) return;
    parameter.default_value = "all ports";
    parameter.choices.insert(parameter.choices.begin(), parameter.default_value);
    draw_parameter(parameter, value);
    if (value == parameter.default_value) value.clear();
  }

  /// True on Enter.
  static bool draw_parameter(const DeviceInfo::Parameter& parameter, std::string& value) {
    const std::string name = "parameter/" + parameter.name;
    const std::string otherwise = parameter.is_required ? "required" : parameter.default_value;
    const float width = px(104);
    bool is_entered = false;
    ImGui::AlignTextToFramePadding();
    label(parameter.name);
    ImGui::SameLine(px(84));
    if (parameter.choices.empty()) {
      is_entered = text_field(name, value, otherwise, width);
    } else if (const auto choice =
                   drop_down(name, value.empty() ? otherwise : value, parameter.choices, width)) {
      value = parameter.choices[*choice];
    }
    ImGui::SameLine();
    const WithFace face(Face::small);
    ImGui::BeginGroup();
    ImGui::SetCursorPosY(ImGui::GetCursorPosY() - px(5));
    paragraph(fmt::format("{}\n({})", parameter.help, parameter.takes), ink::faint);
    ImGui::EndGroup();
    return is_entered;
  }

  void draw_active_faults() {
    const Status& status = session_->status;
    caption(status.faults.empty() ? "No fault is active."
                                  : counted(status.faults.size(), "standing fault"),
            status.faults.empty() ? ink::faint : ink::fault);
    continue_at_right(px(96));
    if (button("fault/clear all", {.text = "Clear all",
                                   .tip = "Ends every fault, of every device",
                                   .width = px(96),
                                   .is_enabled = !status.faults.empty()}))
      session_.act({"clear", "all"});

    const Table table("standing", {{"Fault"}, {"Fired", 60}, {"Ends", 110}, {"", 60}});
    if (!table) return;
    for (const Status::Fault& fault : status.faults) {
      ImGui::TableNextRow();
      cell(describe(fault, status.devices.size() > 1), ink::fault);
      cell(std::to_string(fault.fired));
      cell(fault.until ? "in " + clock_text(*fault.until - status.time + 1) : "when cleared",
           ink::faint);
      ImGui::TableNextColumn();
      ImGui::PushID(static_cast<int>(&fault - status.faults.data()));
      if (button("clear/" + fault.name, {.text = "Clear",
                                         .tip = "Ends this device's faults of this name",
                                         .width = room().x,
                                         .height = px(20)}))
        session_.act({"clear", fault.device + '.' + fault.name});
      ImGui::PopID();
    }
  }

  Session& session_;
  std::string chosen_;
  std::map<std::string, std::map<std::string, std::string>> given_;  ///< by fault and key
};

}  // namespace

std::unique_ptr<Panel> make_faults_panel(Session& session) {
  return std::make_unique<FaultsPanel>(session);
}

}  // namespace ttyplc::gui
