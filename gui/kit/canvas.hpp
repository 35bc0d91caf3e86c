#pragma once

#include <initializer_list>
#include <span>
#include <string_view>
#include <vector>

#include "gui/kit/widgets.hpp"

namespace ttyplc::gui {

/// A drawing with its own coordinates, scaled to fit the available space. Y runs down.
class Canvas {
 public:
  struct Point {
    double x = 0;
    double y = 0;

    Point operator+(Point other) const { return {x + other.x, y + other.y}; }
  };

  enum class Align : std::uint8_t { left, centre, right };

  explicit Canvas(Point sheet);

  /// At this distance from the centre, and this angle clockwise from the right.
  static Point polar(Point centre, double radius, double angle);

  void box(Point from, Point to, ImU32 colour, double rounding = 0) const;
  void frame(Point from, Point to, ImU32 colour, double rounding = 0) const;
  void line(Point from, Point to, ImU32 colour, double thickness = 1) const;
  void dashes(Point from, Point to, ImU32 colour, double thickness = 1, double phase = 0) const;
  void path(const std::vector<Point>& points, ImU32 colour, double thickness = 1) const;
  /// The shape must be convex, with its points in clockwise order.
  void shape(const std::vector<Point>& points, ImU32 colour) const;
  void disc(Point centre, double radius, ImU32 colour) const;
  void ring(Point centre, double radius, ImU32 colour, double thickness = 1) const;
  /// Centred vertically on the point.
  void text(Point at, std::string_view words, ImU32 colour, Align align = Align::centre) const;

 private:
  [[nodiscard]] ImVec2 on_screen(Point point) const;
  [[nodiscard]] std::vector<ImVec2> on_screen(const std::vector<Point>& points) const;
  [[nodiscard]] float on_screen(double length) const { return static_cast<float>(length * zoom_); }

  ImDrawList* pen_;
  double zoom_;
  Point corner_;
};

}  // namespace ttyplc::gui
