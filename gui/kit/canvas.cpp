#include "gui/kit/canvas.hpp"

#include <algorithm>
#include <cmath>

namespace ttyplc::gui {

Canvas::Canvas(Point sheet)
    : pen_(ImGui::GetWindowDrawList()),
      zoom_(std::max(std::min(room().x / sheet.x, room().y / sheet.y), 0.01)),
      corner_{ImGui::GetCursorScreenPos().x + ((room().x - (sheet.x * zoom_)) / 2),
              ImGui::GetCursorScreenPos().y + ((room().y - (sheet.y * zoom_)) / 2)} {
  ImGui::Dummy(room());
}

Canvas::Point Canvas::polar(Point centre, double radius, double angle) {
  return centre + Point{radius * std::cos(angle), radius * std::sin(angle)};
}

ImVec2 Canvas::on_screen(Point point) const {
  return {static_cast<float>(corner_.x + (point.x * zoom_)),
          static_cast<float>(corner_.y + (point.y * zoom_))};
}

std::vector<ImVec2> Canvas::on_screen(const std::vector<Point>& points) const {
  std::vector<ImVec2> pixels(points.size());
  std::ranges::transform(points, pixels.begin(), [this](Point point) { return on_screen(point); });
  return pixels;
}

void Canvas::box(Point from, Point to, ImU32 colour, double rounding) const {
  pen_->AddRectFilled(on_screen(from), on_screen(to), colour, on_screen(rounding));
}

void Canvas::frame(Point from, Point to, ImU32 colour, double rounding) const {
  pen_->AddRect(on_screen(from), on_screen(to), colour, on_screen(rounding), 0, px(1));
}

void Canvas::line(Point from, Point to, ImU32 colour, double thickness) const {
  path({from, to}, colour, thickness);
}

void Canvas::dashes(Point from, Point to, ImU32 colour, double thickness, double phase) const {
  constexpr double period = 8;
  const double length = std::hypot(to.x - from.x, to.y - from.y);
  const auto at = [&](double along) {
    const double share = std::clamp(along / length, 0.0, 1.0);
    return Point{std::lerp(from.x, to.x, share), std::lerp(from.y, to.y, share)};
  };
  for (int i = 0; i * period < length; ++i) {
    const double start = (i + phase) * period;
    line(at(start), at(start + (period / 2)), colour, thickness);
  }
}

void Canvas::path(const std::vector<Point>& points, ImU32 colour, double thickness) const {
  // Dear ImGui's 16-bit indices limit the number of points in one shape.
  constexpr std::size_t maximum = 2000;
  const std::vector<ImVec2> pixels = on_screen(points);
  for (std::size_t first = 0; first + 1 < pixels.size(); first += maximum - 1) {
    pen_->AddPolyline(&pixels[first], static_cast<int>(std::min(maximum, pixels.size() - first)),
                      colour, 0, std::max(on_screen(thickness), 1.0F));
  }
}

void Canvas::shape(const std::vector<Point>& points, ImU32 colour) const {
  pen_->AddConvexPolyFilled(on_screen(points).data(), static_cast<int>(points.size()), colour);
}

void Canvas::disc(Point centre, double radius, ImU32 colour) const {
  pen_->AddCircleFilled(on_screen(centre), on_screen(radius), colour, 48);
}

void Canvas::ring(Point centre, double radius, ImU32 colour, double thickness) const {
  pen_->AddCircle(on_screen(centre), on_screen(radius), colour, 48,
                  std::max(on_screen(thickness), 1.0F));
}

void Canvas::text(Point at, std::string_view words, ImU32 colour, Align align) const {
  const WithFace face(zoom_ * 100 > px(125) ? Face::body : Face::small);
  const ImVec2 spot = on_screen(at);
  const float left = spot.x - (width_of(words) * static_cast<float>(align) / 2);
  pen_->AddText({std::round(left), std::round(spot.y - (ImGui::GetFontSize() / 2))}, colour,
                words.begin(), words.end());
}

}  // namespace ttyplc::gui
