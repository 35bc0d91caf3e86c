// Points and expressions, each with its value and a plot of its past.

#include <algorithm>
#include <array>
#include <cmath>

#include "base/text.hpp"
#include "gui/panels/panel.hpp"

namespace ttyplc::gui {
namespace {

using Sample = Trend::Sample;

constexpr std::array<double, 4> spans_s{10, 60, 600, 3600};

/// The samples since this time. The first is interpolated at exactly this time.
std::vector<Sample> since(const std::deque<Sample>& all, double time) {
  auto first = std::ranges::lower_bound(all, time, {}, &Sample::time);
  if (first == all.begin() || first == all.end()) return {first, all.end()};
  std::vector<Sample> samples(first - 1, all.end());
  const auto [before, after] = std::pair(samples[0], samples[1]);
  samples[0] = {time, std::lerp(before.value, after.value,
                                (time - before.time) / (after.time - before.time))};
  return samples;
}

void draw_plot(const Trend& trend, double now, double span_s) {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const ImVec2 size = room();
  ImGui::Dummy(size);
  const std::vector<Sample> samples = since(trend.samples, now - span_s);
  if (samples.empty()) return;

  const auto [minimum, maximum] = std::ranges::minmax(samples, {}, &Sample::value);
  const double range = maximum.value - minimum.value;
  const float axis = px(std::max(std::abs(minimum.value), std::abs(maximum.value)) < 1e5 ? 56 : 96);
  const float margin = px(7);
  const auto y_of = [&, low = minimum.value](double value) {
    return std::lerp(corner.y + size.y - px(16), corner.y + margin,
                     range == 0 ? 0.5F : static_cast<float>((value - low) / range));
  };
  ImDrawList& pen = *ImGui::GetWindowDrawList();
  for (const double level : {minimum.value, maximum.value}) {
    const WithFace face(Face::small);
    const std::string text = fmt::format("{:.{}g}", level, std::abs(level) < 1e5 ? 5 : 10);
    pen.AddLine({corner.x + axis, std::round(y_of(level))},
                {corner.x + size.x, std::round(y_of(level))}, ink::control);
    pen.AddText({corner.x + axis - px(6) - width_of(text), std::round(y_of(level) - px(8))},
                ink::faint, text.c_str());
  }

  {
    const WithFace face(Face::small);
    const float y = corner.y + size.y - px(12);
    pen.AddText({corner.x + axis, y}, ink::steel,
                fmt::format("{} ago", clock_text(span_s)).c_str());
    pen.AddText({corner.x + size.x - width_of("now"), y}, ink::steel, "now");
  }

  // Whole pixels, so that a plot that has not visibly moved is not painted again.
  std::vector<ImVec2> line;
  for (const auto& [time, value] : samples) {
    const ImVec2 at{std::round(corner.x + size.x -
                               (static_cast<float>((now - time) / span_s) * (size.x - axis))),
                    std::round(y_of(value))};
    if (line.empty() || at.x != line.back().x || at.y != line.back().y) line.push_back(at);
  }
  for (std::size_t i = 1; i < line.size(); ++i)
    pen.AddLine(line[i - 1], line[i], ink::accent, px(2));

  if (!ImGui::IsItemHovered()) return;
  const double ago =
      span_s *
      std::clamp((corner.x + size.x - ImGui::GetMousePos().x) / (size.x - axis), 0.0F, 1.0F);
  const std::vector<Sample> from_there = since(trend.samples, now - ago);
  if (!from_there.empty())
    tip(fmt::format("{:.6g} at {:.1f} s", from_there.front().value, from_there.front().time));
}

class WatchPanel final : public Panel {
 public:
  explicit WatchPanel(Session& session) : session_(session) {}

  void draw() override {
    draw_controls();
    std::vector<Trend>& trends = session_.trends();
    if (trends.empty()) {
      paragraph(
          "Nothing is watched. Type a point or an expression above, or press + beside a row of "
          "the PLC's memory.",
          ink::faint);
      return;
    }
    ImGui::BeginChild("trends");
    const float height =
        std::clamp((room().y / static_cast<float>(trends.size())) - px(6), px(72), px(170));
    std::erase_if(trends,
                  [&](const Trend& trend) { return !draw_trend(trend, std::floor(height)); });
    ImGui::EndChild();
  }

 private:
  void draw_controls() {
    const bool is_entered = text_field(
        "watch/new", wanted_, "A point or an expression: D100, height - 5", room().x - px(204));
    ImGui::SameLine();
    if ((button("watch/add", {.text = "Watch", .colour = ink::primary, .width = px(66)}) ||
         is_entered) &&
        !trim(wanted_).empty())
      session_.watch(std::string(trim(wanted_)));
    if (find_named(session_.trends(), trim(wanted_)) != nullptr && !ImGui::IsAnyItemActive())
      wanted_.clear();
    ImGui::SameLine();
    const std::vector<std::string> spans{"Last 10 s", "Last minute", "Last 10 min", "Last hour"};
    span_ = drop_down("watch/span", spans[span_], spans, room().x).value_or(span_);
  }

  [[nodiscard]] std::string unit_of(const std::string& name) const {
    for (const DeviceInfo::Point& point : session_->device.points) {
      if (!point.unit.empty() && same_name(session_.qualified(point.name), name))
        return ", " + point.unit;
    }
    return "";
  }

  /// Returns false if the user has removed it.
  [[nodiscard]] bool draw_trend(const Trend& trend, float height) const {
    const Card card(fmt::format("{}", std::hash<std::string>()(trend.name)).c_str(), {0, height},
                    ink::well);
    const float width = px(190);
    const ImVec2 corner = ImGui::GetCursorPos();
    const bool is_removed = button("unwatch/" + trend.name, {.text = "×",
                                                             .tip = "Stop watching it",
                                                             .colour = ink::card,
                                                             .width = px(20),
                                                             .height = px(20)});
    ImGui::SameLine();
    ImGui::BeginGroup();
    fitted(trend.name + unit_of(trend.name), ink::faint, width - px(30));
    {
      const WithFace face(Face::large);
      const std::string value = trend.value == Value{} ? "no number" : trend.value.shown();
      label(value, ink::text, "watched/" + trend.name);
    }
    ImGui::EndGroup();
    ImGui::SetCursorPos({corner.x + width, corner.y});
    draw_plot(trend, trend.samples.empty() ? 0 : trend.samples.back().time, spans_s.at(span_));
    return !is_removed;
  }

  Session& session_;
  std::string wanted_;
  std::size_t span_ = 1;
};

}  // namespace

std::unique_ptr<Panel> make_watch_panel(Session& session) {
  return std::make_unique<WatchPanel>(session);
}

}  // namespace ttyplc::gui
