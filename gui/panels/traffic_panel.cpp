// Every frame and event. Only new rows are filtered, and only those on the screen are drawn.

#include <algorithm>
#include <array>
#include <cmath>

#include "base/text.hpp"
#include "gui/kit/window.hpp"
#include "gui/panels/panel.hpp"

namespace ttyplc::gui {
namespace {

using io::percent_encoded;
using Entry = Traffic::Entry;

constexpr std::size_t max_filtered_in_frame = 10'000;

struct Look {
  std::string_view name;
  std::string_view text;
  ImU32 colour;
};

constexpr std::array<Look, 12> looks{{{"served", "✓ served", ink::good},
                                      {"refused", "× refused", ink::bad},
                                      {"silent", "○ no reply", ink::warning},
                                      {"noted", "· noted", ink::faint},
                                      {"sent", "← sent", ink::accent},
                                      {"alarm", "▲ alarm", ink::bad},
                                      {"failure", "▲ failure", ink::bad},
                                      {"warning", "▲ warning", ink::warning},
                                      {"gap", "▲ gap", ink::warning},
                                      {"fault", "■ fault", ink::fault},
                                      {"firing", "■ fired", ink::fault},
                                      {"news", "machine", ink::accent}}};

Look look_of(const Entry& entry) {
  const Look* look = find_named(looks, entry.kind);
  return look == nullptr ? Look{entry.kind, entry.kind, ink::faint} : *look;
}

std::string summary_of(const Entry& entry) {
  if (entry.result.empty() || entry.meaning.empty()) return entry.meaning + entry.result;
  return entry.kind == "served" ? entry.meaning + " → " + entry.result : entry.result;
}

void draw_fields(const char* title, const std::vector<Fields::Field>& fields, float width) {
  const Table table(title, {{title, 66}, {"Bytes", 66}, {"Meaning"}}, {width, 0});
  if (!table) return;
  for (const auto& [name, text, meaning] : fields) {
    ImGui::TableNextRow();
    ImGui::TableNextColumn();
    const WithFace face(Face::small);
    static_cast<void>(
        row(fmt::format("field/{}/{}", title, name), false, fmt::format("{} {}", text, meaning)));
    fitted(name, ink::faint);
    cell(text, ink::text, Face::small);
    ImGui::TableNextColumn();
    paragraph(meaning, meaning.starts_with("WRONG") ? ink::bad : ink::text);
  }
}

class TrafficPanel final : public Panel {
 public:
  TrafficPanel(Session& session, FileDialog& files)
      : session_(session), traffic_(session.traffic()), files_(files) {}

  void draw() override {
    draw_controls();
    traffic_.set_filter(filter_);
    if (traffic_.apply_filter(max_filtered_in_frame)) Window::wake();
    const float height = room().y - ImGui::GetFrameHeightWithSpacing();
    if (!chosen_) {
      draw_table({room().x, height});
    } else if (room().x > 2 * room().y) {
      draw_table({std::floor(room().x * 0.42F), height});
      ImGui::SameLine();
      draw_details(height);
    } else {
      draw_table({room().x, std::floor(height * 0.44F)});
      draw_details(room().y - ImGui::GetFrameHeightWithSpacing());
    }
    draw_send_box();
  }

 private:
  struct OptionalColumns {
    bool device, port, request;
  };

  void draw_controls() {
    const std::vector<std::string> kinds{"Everything", "Frames", "Problems", "Events"};
    if (const auto kind = drop_down("traffic/kind", kinds[static_cast<std::size_t>(filter_.kind)],
                                    kinds, px(112)))
      filter_.kind = static_cast<Traffic::Filter::Kind>(*kind);
    ImGui::SameLine();
    text_field("traffic/filter", filter_.words, "Filter by any words", room().x - px(372));
    ImGui::SameLine();
    ImGui::AlignTextToFramePadding();
    label(fmt::format("{} of {}", traffic_.rows(), traffic_.size()), ink::faint, "traffic/count");
    tip(fmt::format("Rows shown, and rows kept. The latest {} are kept", Traffic::max_entries));
    continue_at_right(px(226));
    const bool is_paused = traffic_.is_paused();
    if (button("traffic/pause", {.text = is_paused ? "▶ Go on" : "Pause",
                                 .tip = "Stops the list from moving. New rows are still collected",
                                 .colour = is_paused ? ink::primary : ink::control,
                                 .width = px(78)}))
      traffic_.set_paused(!is_paused);
    ImGui::SameLine();
    if (button("traffic/clear",
               {.text = "Clear", .tip = "Empties this window's list", .width = px(58)}))
      traffic_.clear();
    ImGui::SameLine();
    if (button("traffic/export", {.text = "Export...",
                                  .tip = "Saves the rows that are shown, as CSV",
                                  .width = px(78)})) {
      traffic_.apply_filter(SIZE_MAX);
      files_.save("Export the traffic", "traffic.csv", traffic_.to_csv());
    }
  }

  void draw_table(ImVec2 size) {
    const std::vector<Status::Device>& devices = session_->status.devices;
    const OptionalColumns shown{
        .device = devices.size() > 1,
        .port = std::ranges::any_of(devices, &Status::Device::has_several_ports),
        .request = size.x > px(600)};
    std::vector<Table::Column> columns{
        {"Time, s", 70}, {"Outcome", 78}, {"Latency", 56}, {"In words"}};
    if (shown.request) columns.push_back({"Request", size.x > px(900) ? 380.0F : 200.0F});
    if (shown.port) columns.insert(columns.begin() + 1, {"Port", 74});
    if (shown.device) columns.insert(columns.begin() + 1, {"Device", 48});
    const Table table("traffic", columns, size);
    if (!table) return;
    const bool follows = ImGui::GetScrollY() >= ImGui::GetScrollMaxY() && !chosen_;
    ImGuiListClipper clipper;
    clipper.Begin(static_cast<int>(traffic_.rows()));
    while (clipper.Step()) {
      for (int i = clipper.DisplayStart; i < clipper.DisplayEnd; ++i)
        draw_row(static_cast<std::size_t>(i), shown);
    }
    if (follows || std::exchange(must_follow_, false)) ImGui::SetScrollHereY(1);
  }

  void draw_row(std::size_t index, OptionalColumns shown) {
    const Entry& entry = traffic_.row(index);
    const Look look = look_of(entry);
    const bool is_chosen =
        chosen_ && chosen_->number == entry.number && chosen_->time == entry.time;
    ImGui::TableNextRow();
    ImGui::TableNextColumn();
    if (row(fmt::format("traffic/{}", index), is_chosen,
            fmt::format("{}{} {}", entry.port.empty() ? "" : entry.port + ' ', entry.kind,
                        summary_of(entry))))
      choose(entry);
    if (is_chosen && std::exchange(must_show_chosen_, false))
      ImGui::SetScrollFromPosY(ImGui::GetCursorPosY() - ImGui::GetScrollY(), 0.5F);
    fitted(fmt::format("{:.3f}", entry.time), ink::faint);
    if (shown.device) cell(entry.device, ink::faint);
    if (shown.port) cell(entry.port, ink::faint);
    cell(look.text, look.colour);
    cell(entry.latency
             ? fmt::format("{:.{}f} ms", *entry.latency * 1000, *entry.latency < 0.1 ? 1 : 0)
             : "",
         ink::faint);
    if (entry.latency) tip("From the request's last character to the reply's first");
    ImGui::TableNextColumn();
    // An entry that is not a frame also uses the Request column.
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const float width = entry.is_frame
                            ? room().x
                            : ImGui::GetWindowPos().x + ImGui::GetWindowWidth() - px(16) - corner.x;
    const ImDrawList& pen = *ImGui::GetWindowDrawList();
    ImGui::PushClipRect(pen.GetClipRectMin(), {corner.x + width, pen.GetClipRectMax().y}, false);
    fitted(summary_of(entry), is_problem(entry) ? look.colour : ink::text, width);
    ImGui::PopClipRect();
    if (shown.request)
      cell(entry.request.empty() ? entry.reply : entry.request, ink::faint, Face::code);
  }

  void choose(const Entry& entry) {
    must_show_chosen_ = !chosen_;
    chosen_ = entry;
    fields_ = {};
    if (!entry.is_frame) return;
    std::string query = fmt::format("device={}&request={}&reply={}", percent_encoded(entry.device),
                                    percent_encoded(entry.request), percent_encoded(entry.reply));
    if (!entry.port.empty()) query += "&port=" + percent_encoded(entry.port);
    session_.fetch<Fields>("/v1/fields?" + query,
                           [this](Fields fields) { fields_ = std::move(fields); });
  }

  void draw_details(float height) {
    const Entry entry = chosen_.value_or(Entry{});
    const Card card("details", {0, height}, ink::well);
    const Look look = look_of(entry);
    caption(look.text, look.colour);
    fitted(entry.is_frame ? entry.meaning : "", ink::text, room().x - px(170));
    continue_at_right(px(160));
    if (button("traffic/again", {.text = "Copy to send",
                                 .tip = "Puts this request in the box below",
                                 .width = px(126),
                                 .is_enabled = !entry.request.empty()})) {
      frame_ = entry.request;
      if (entry.device == device_) port_ = entry.port;
    }
    ImGui::SameLine();
    if (button("traffic/close",
               {.text = "×", .tip = "Close, and follow the traffic again", .width = px(28)})) {
      chosen_.reset();
      must_follow_ = true;
    }
    paragraph(entry.is_frame ? entry.result : entry.meaning,
              is_problem(entry) ? look.colour : ink::faint, "traffic/reason");
    if (!entry.is_frame) return;
    if (entry.request.empty()) {
      draw_fields("From PLC", fields_.reply, room().x);
      return;
    }
    draw_fields("Request", fields_.request, share_of_row(2));
    ImGui::SameLine();
    if (entry.reply.empty()) {
      label("There was no reply.", ink::faint);
    } else {
      draw_fields("Reply", fields_.reply, room().x);
    }
  }

  [[nodiscard]] const std::string& sample_frame() const {
    const DeviceInfo::Port* port = find_named(session_->device.ports, port_);
    return port == nullptr ? session_->device.sample_frame : port->sample_frame;
  }

  void draw_port_choice() {
    const std::vector<std::string> names = names_of(session_->device.ports);
    if (names.size() < 2) return;
    if (port_.empty()) port_ = names.front();
    if (const auto chosen = drop_down("traffic/port", port_, names, px(120))) {
      const bool is_edited = frame_ != sample_frame();
      port_ = names[*chosen];
      if (!is_edited) frame_ = sample_frame();
    }
    tip("The port that the frame is sent to");
    ImGui::SameLine();
  }

  /// The main port has the device's own name.
  [[nodiscard]] std::string destination() const {
    const bool is_main = port_.empty() || port_ == session_->device.ports.front().name;
    return is_main ? device_ : fmt::format("{}.{}", device_, port_);
  }

  void draw_send_box() {
    if (std::exchange(device_, session_->device.name) != device_) {
      port_.clear();
      frame_ = sample_frame();
    }
    draw_port_choice();
    bool is_entered = false;
    {
      const WithFace face(Face::code);
      is_entered = text_field("traffic/frame", frame_, sample_frame(), room().x - px(72));
    }
    tip("A frame, to send as a host would. Write control bytes by name, such as <ENQ>. <SUM> and "
        "<FCS> "
        "are calculated for you");
    ImGui::SameLine();
    if (button("traffic/send", {.text = "Send", .colour = ink::primary, .width = room().x}) ||
        is_entered) {
      session_.act(Step("send", frame_).add("to", destination()));
      traffic_.set_paused(false);
      chosen_.reset();
      must_follow_ = true;
    }
  }

  Session& session_;
  Traffic& traffic_;
  FileDialog& files_;
  Traffic::Filter filter_;
  std::optional<Entry> chosen_;
  Fields fields_;
  bool must_follow_ = false;
  bool must_show_chosen_ = false;
  std::string device_;
  std::string port_;  ///< to send to; empty for a device that has only one port
  std::string frame_;
};

}  // namespace

std::unique_ptr<Panel> make_traffic_panel(Session& session, FileDialog& files) {
  return std::make_unique<TrafficPanel>(session, files);
}

}  // namespace ttyplc::gui
