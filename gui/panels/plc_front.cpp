// The PLC as it looks in its cabinet: its lamps, its key, and a card for each word of terminals.

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "gui/kit/controls_file.hpp"
#include "gui/machines/indicators.hpp"
#include "gui/panels/panel.hpp"

namespace ttyplc::gui {
namespace {

constexpr float front_height = 164;
constexpr unsigned bits_in_column = 8;
constexpr std::size_t lamps_in_column = 5;

void draw_lamps(const std::vector<Status::Lamp>& lamps) {
  const WithFace face(Face::small);
  const ImVec2 corner = ImGui::GetCursorPos();
  for (std::size_t i = 0; i < lamps.size(); ++i) {
    const std::size_t column = i / lamps_in_column;
    ImGui::SetCursorPos({corner.x + (static_cast<float>(column) * px(84)),
                         corner.y + (static_cast<float>(i % lamps_in_column) * px(18))});
    const LampMeaning* meaning = find_lamp_meaning(lamps[i].name);
    lamp(lamps[i].name, lamps[i].is_lit,
         meaning != nullptr && meaning->is_error ? ink::bad : ink::good);
    if (meaning != nullptr) tip(meaning->help);
  }
}

void draw_cpu(Session& session) {
  const Status::Device& plc = session.plc();
  const Card card("cpu", {px(266), px(front_height)}, ink::well);
  label(upper(session->device.model));
  tip(session->device.help);
  continue_at_right(width_of(plc.mode));
  label(plc.mode, is_stopped_mode(plc.mode) || !plc.has_power() ? ink::warning : ink::faint,
        "mode");
  tip(fmt::format("The current mode. A scan takes {:.3g} ms", plc.scan * 1000));
  draw_lamps(plc.lamps);

  ImGui::SetCursorPos({px(10), px(front_height - 32)});
  const WithFace face(Face::small);
  if (const auto mode = switch_between("key", plc.key, session->device.modes, "The mode key"))
    session.act({"key", session.qualified(session->device.modes[*mode])});
}

/// A lit terminal is a filled square, and a dark one only its number.
void draw_terminal(Session& session, const DeviceInfo::Module& module, unsigned bit, bool is_on) {
  const std::string& address = module.bits[bit];
  const bool is_input = module.kind == "input";
  ImGui::PushID(address.c_str());
  const bool is_clicked = ImGui::InvisibleButton("terminal", {px(22), px(15)});
  ImGui::PopID();
  const ImVec2 corner = ImGui::GetItemRectMin();
  ImDrawList& pen = *ImGui::GetWindowDrawList();
  if (is_on)
    pen.AddRectFilled(corner, {corner.x + px(21), corner.y + px(14)},
                      is_input ? ink::good : ink::warning, px(2));
  const std::size_t dot = address.find('.');
  const std::string number = dot == std::string::npos ? hex(bit, 1) : std::to_string(bit);
  pen.AddText({std::round(corner.x + ((px(21) - width_of(number)) / 2)), corner.y - px(1)},
              is_on ? ink::well : ink::steel, number.c_str());
  controls_file::record("terminal/" + address, is_on ? "on" : "off");

  if (ImGui::IsItemHovered()) {
    const DeviceInfo::Point* tag = session->device.tag_at(address);
    if (tag == nullptr)
      tag = session->device.tag_at(dot == std::string::npos ? module.bits.front()
                                                            : address.substr(0, dot));
    const bool has_own_tag = tag != nullptr && (tag->at == address || tag->type != "bit");
    tip(fmt::format(
        "{} {} is {}{}{}", module.kind, address, is_on ? "on" : "off",
        has_own_tag ? fmt::format("\n{}: {}", tag->name, tag->help) : "",
        is_input ? "\nClick to switch it. If the machine drives this input, it will switch it back"
                 : ""));
  }
  if (is_clicked && is_input)
    session.act({"set", {session.qualified(address), is_on ? "off" : "on"}});
}

void draw_module(Session& session, const DeviceInfo::Module& module, unsigned word) {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const float width = px(56);
  ImDrawList& pen = *ImGui::GetWindowDrawList();
  pen.AddRectFilled(corner, {corner.x + width, corner.y + px(front_height)}, ink::well, px(4));
  const auto centred = [&](const std::string& text, float y, ImU32 colour) {
    pen.AddText({std::round(corner.x + ((width - width_of(text)) / 2)), corner.y + px(y)}, colour,
                text.c_str());
  };
  const std::string& first = module.bits.front();
  centred(module.kind == "input" ? "inputs" : "outputs", 3, ink::faint);
  centred(first.substr(0, first.find('.')), 18, ink::text);

  ImGui::BeginGroup();
  ImGui::Dummy({width, px(front_height)});
  for (unsigned bit = 0; bit < module.bits.size(); ++bit) {
    const unsigned column = bit / bits_in_column;
    ImGui::SetCursorScreenPos(
        {corner.x + px(6) + (static_cast<float>(column) * px(23)),
         corner.y + px(39) + (static_cast<float>(bit % bits_in_column) * px(15))});
    draw_terminal(session, module, bit, session.plc().has_power() && ((word >> bit) & 1U) != 0);
  }
  ImGui::EndGroup();
}

}  // namespace

void draw_plc_front(Session& session) {
  const std::vector<DeviceInfo::Module>& modules = session->device.modules;
  const bool scrolls = px(270) + (static_cast<float>(modules.size()) * px(59)) > room().x;
  ImGui::BeginChild("front",
                    {0, px(front_height) + (scrolls ? ImGui::GetStyle().ScrollbarSize : 0)}, false,
                    ImGuiWindowFlags_HorizontalScrollbar);
  draw_cpu(session);
  for (std::size_t i = 0; i < std::min(modules.size(), session->state.modules.size()); ++i) {
    const WithFace face(Face::small);
    ImGui::SameLine(0, px(3));
    if (!modules[i].bits.empty()) draw_module(session, modules[i], session->state.modules[i]);
  }
  ImGui::EndChild();
}

}  // namespace ttyplc::gui
