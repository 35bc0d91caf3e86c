#include "gui/app/bars.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "gui/kit/controls_file.hpp"
#include "gui/kit/keyboard.hpp"
#include "gui/kit/widgets.hpp"

namespace ttyplc::gui {
namespace {

constexpr int pause_key = 5;
constexpr int step_key = 6;

/// The port's name is empty if the device has no other port.
void draw_port(Session& session, const Status::Port& port, std::string_view link, float width) {
  const std::string text =
      fmt::format("{}{}   ·   {}   ·   {}", port.name.empty() ? "" : port.name + ":  ",
                  port.address, port.serial, link);
  fitted(text, ink::faint, width);
  if (!port.name.empty()) controls_file::record("port/" + port.name, text);
  tip("Where a host finds this PLC. Click to copy the port's path");
  if (ImGui::IsItemClicked()) {
    ImGui::SetClipboardText(port.address.c_str());
    session.notify({"The port's path is copied"});
  }
}

}  // namespace

bool Toolbar::draw(bool owns_simulator) {
  const Status& status = session_->status;
  const bool leaves = button(
      "leave", {.text = owns_simulator ? "Close" : "Detach",
                .tip = owns_simulator ? "Stops this simulator, and goes to the start page"
                                      : "Leaves the simulator running, and goes to the start page",
                .needs_confirmation = owns_simulator});
  ImGui::SameLine();
  if (status.devices.size() > 1) {
    const std::vector<std::string> names = names_of(status.devices);
    if (const auto chosen = drop_down("device", session_->device.name, names, px(120)))
      session_.choose_device(names[*chosen]);
    ImGui::SameLine();
  }
  const float controls = session_.is_trainee() ? px(220) : px(486);
  const std::string& title = session_->scenario.title;
  ImGui::AlignTextToFramePadding();
  fitted(title.empty() ? session_->device.name : title, ink::text, room().x - controls - px(10));
  continue_at_right(controls);
  if (session_.is_trainee()) {
    const std::string_view words = status.speed == 0 ? "■ Time is paused" : "";
    continue_at_right(width_of(words));
    label(words, ink::warning);
  } else {
    draw_time_controls();
  }
  return leaves;
}

void Toolbar::draw_time_controls() {
  const Status& status = session_->status;
  const bool is_paused = status.speed == 0;
  if (!is_paused) speed_before_pause_ = status.speed;
  // Whole seconds while it runs, so that an idle window is painted only once a second.
  const std::string time =
      is_paused ? fmt::format("■ paused at {:.3f} s", status.time) : clock_text(status.time);
  ImGui::SetCursorPosX(ImGui::GetCursorPosX() + px(150) - width_of(time));
  label(time, is_paused ? ink::warning : ink::text, "time");
  tip("Virtual time");

  ImGui::SameLine(0, px(12));
  if (button("pause", {.text = is_paused ? "▶ Run" : "Pause",
                       .tip = "F5. While paused, hosts are answered at once",
                       .colour = is_paused ? ink::primary : ink::control,
                       .width = px(70)}) ||
      is_function_key_pressed(pause_key))
    session_.act({"speed", fmt::format("{}", is_paused ? speed_before_pause_ : 0)});

  ImGui::SameLine();
  const std::vector<std::string> speeds{"0.1", "0.5", "1", "2", "5", "10", "100"};
  std::vector<std::string> labels;
  labels.reserve(speeds.size());
  for (const std::string& speed : speeds) labels.push_back("× " + speed);
  if (const auto chosen =
          drop_down("speed", fmt::format("× {:g}", speed_before_pause_), labels, px(82)))
    session_.act({"speed", speeds[*chosen]});

  ImGui::SameLine(0, px(12));
  const std::vector<std::string> steps{"1 scan", "100ms", "1s", "10s"};
  if (button("step", {.text = "Step",
                      .tip = "F6. Pauses, and then runs for the chosen time",
                      .width = px(56)}) ||
      is_function_key_pressed(step_key)) {
    session_.act({"speed", "0"});
    session_.act(
        {"advance", step_ == 0 ? fmt::format("{:.9f}s", session_.plc().scan) : steps[step_]});
  }
  ImGui::SameLine(0, px(2));
  step_ = drop_down("step by", steps[step_], steps, room().x).value_or(step_);
}

float status_bar_height(const Session& session) {
  const std::size_t further_ports = std::max<std::size_t>(session.plc().ports.size(), 1) - 1;
  return px(19) + (static_cast<float>(further_ports) * px(21));
}

void draw_status_bar(Session& session) {
  const WithFace face(Face::small);
  const Status::Device& plc = session.plc();
  std::string counts = fmt::format("{}, {} refused", counted(plc.requests, "request"), plc.refused);
  const std::size_t faults = session.is_trainee() ? 0 : session->status.faults.size();
  if (faults > 0) counts = fmt::format("■ {}   ·   {}", counted(faults, "standing fault"), counts);

  const float width = room().x - width_of(counts) - px(20);
  if (plc.has_several_ports()) {
    for (const Status::Port& port : plc.ports) {
      const DeviceInfo::Port* about = find_named(session->device.ports, port.name);
      draw_port(session, port, about == nullptr ? "" : std::string_view(about->link), width);
    }
  } else {
    draw_port(session, {.address = plc.port, .serial = plc.serial}, session->device.link, width);
  }
  continue_at_right(width_of(counts));
  label(counts, faults > 0 ? ink::fault : ink::faint, "counts");
}

}  // namespace ttyplc::gui
