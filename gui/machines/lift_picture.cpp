// The lift in section, and beside it the working range at a larger scale.

#include <algorithm>
#include <cmath>
#include <numbers>

#include "gui/kit/canvas.hpp"
#include "gui/machines/picture.hpp"

namespace ttyplc::gui {
namespace {

using Point = Canvas::Point;
using enum Canvas::Align;

constexpr Point lift_sheet{500, 380};
constexpr int levels = 5;
constexpr double tolerance_mm = 10;
constexpr double range_mm = 500;

// The section.
constexpr double middle = 165;
constexpr double half_slab = 46;
constexpr double to_stock = 110;
constexpr double slab = 14;
constexpr double floor_y = 374;
// The scale.
constexpr double scale_x = 420;
constexpr double scale_zero_y = 165;
constexpr double scale_per_mm = 0.28;

constexpr ImU32 soil = IM_COL32(58, 49, 42, 255);
constexpr ImU32 asphalt = IM_COL32(92, 101, 116, 255);

class LiftDrawing {
 public:
  explicit LiftDrawing(const Session& session) : session_(session) {}

  void draw() const {
    draw_pit();
    draw_support();
    draw_signals();
    draw_scale();
    draw_figures();
  }

 private:
  [[nodiscard]] double physical(std::string_view name) const {
    return number_in(session_->state.machine, name);
  }
  [[nodiscard]] double tag(std::string_view name) const {
    return number_in(session_->state.tags, name);
  }
  [[nodiscard]] double design(std::string_view name) const {
    return number_in(session_->device.design, name);
  }

  /// Returns a value out of range if there is no target.
  [[nodiscard]] double target_mm() const {
    if (physical("panel_local") != 0) return physical("panel_height");
    return session_.plc().has_power() ? tag("height_wanted") : HUGE_VAL;
  }
  [[nodiscard]] double level_mm(int stock) const {
    return -design("stock_depth") - (design("stock_pitch") * ((stock - 1) % levels));
  }
  static double side_of(double stock) { return stock > levels ? 1 : -1; }

  [[nodiscard]] double y_of(double height_mm) const {
    constexpr double top_y = 34;
    constexpr double lowest_stock_y = 334;
    return top_y +
           ((range_mm - height_mm) * (lowest_stock_y - top_y) / (range_mm - level_mm(levels)));
  }

  static double scale_y_of(double height_mm) {
    return scale_zero_y - (std::clamp(height_mm, -range_mm - 40, range_mm + 40) * scale_per_mm);
  }

  void draw_surface(Point top, double number, ImU32 colour) const {
    canvas_.box(top + Point{-half_slab, 0}, top + Point{half_slab, slab}, colour, 2);
    canvas_.text(top + Point{0, slab / 2}, fmt::format("surface {}", number), ink::text);
  }

  void draw_pit() const {
    const double ground = y_of(0);
    const double wall = to_stock + half_slab + 4;
    const double shaft = half_slab + 6;
    canvas_.box({middle - wall - 5, ground}, {middle + wall + 5, lift_sheet.y}, soil);
    canvas_.box({middle - wall, y_of(level_mm(1)) - 14}, {middle + wall, floor_y}, ink::well);
    canvas_.box({middle - shaft, ground}, {middle + shaft, floor_y}, ink::well);
    for (const double side : {-1, 1})
      canvas_.line({middle + (side * shaft), ground}, {middle + (side * (wall + 5)), ground},
                   ink::steel, 3);
    canvas_.text({6, ground + 14}, "ground, 0 mm", ink::faint, left);

    for (int stock = 1; stock <= 2 * levels; ++stock) {
      const Point top{middle + (side_of(stock) * to_stock), y_of(level_mm(stock))};
      canvas_.line(top + Point{-half_slab - 2, slab + 2}, top + Point{half_slab + 2, slab + 2},
                   ink::line, 2);
      const double surface = physical(fmt::format("stock_{}", stock));
      if (surface != 0) {
        draw_surface(top, surface, asphalt);
      } else if (physical("open_stock") != stock) {
        canvas_.text(top + Point{0, slab / 2}, fmt::format("{}: empty", stock), ink::steel);
      }
    }
  }

  void draw_support() const {
    const double top = y_of(physical("height"));
    const double deck = top + slab;
    canvas_.box({middle - 5, deck}, {middle + 5, floor_y}, ink::steel);
    canvas_.box({middle - 14, floor_y - 12}, {middle + 14, floor_y}, ink::line, 2);
    canvas_.box({middle - half_slab - 2, deck}, {middle + half_slab + 2, deck + 6}, ink::steel, 2);
    if (const double motor = physical("motor"); motor != 0)
      canvas_.text({middle + 10, std::min(deck + 18, floor_y - 6)}, motor > 0 ? "▲ up" : "▼ down",
                   ink::warning, left);

    const double slid = side_of(physical("open_stock")) * to_stock * physical("transfer") /
                        design("transfer_stroke");
    if (slid != 0) canvas_.line({middle, deck + 2}, {middle + slid, deck + 2}, ink::warning, 3);
    if (physical("aboard") != 0) {
      draw_surface({middle + slid, top}, physical("aboard"), ink::primary);
      canvas_.line({middle + slid - half_slab - 3, top}, {middle + slid + half_slab + 3, top},
                   ink::text, 2);
    }
    if (physical("extra_load") != 0) {
      const double base = physical("aboard") != 0 && slid == 0 ? top : deck;
      canvas_.box({middle - 32, base - 22}, {middle + 32, base}, ink::danger, 3);
      canvas_.text({middle, base - 11}, "a load", ink::text);
    }
    if (std::abs(target_mm()) > range_mm) return;
    for (const double side : {-1, 1})
      canvas_.dashes({middle + (side * (half_slab + 2)), y_of(target_mm())},
                     {middle + (side * (half_slab + 30)), y_of(target_mm())}, ink::good, 2);
  }

  void draw_signals() const {
    const double ground = y_of(0);
    const Point light{44, ground - 38};
    const bool is_lit = physical("lamp") != 0;
    canvas_.line({light.x, ground}, light, ink::steel, 2);
    canvas_.disc(light, 8, is_lit ? ink::warning : ink::well);
    canvas_.ring(light, 8, ink::steel);
    for (int ray = 0; is_lit && ray < 5; ++ray) {
      const double angle = -ray * std::numbers::pi / 4;
      canvas_.line(Canvas::polar(light, 11, angle), Canvas::polar(light, 16, angle), ink::warning,
                   2);
    }
    canvas_.text(light + Point{0, -26}, is_lit ? "lamp on" : "lamp off", ink::faint);

    const Point horn{284, ground - 38};
    const bool sounds = physical("sounder") != 0;
    canvas_.line({horn.x, ground}, horn, ink::steel, 2);
    canvas_.shape(
        {horn + Point{-7, -3}, horn + Point{8, -9}, horn + Point{8, 9}, horn + Point{-7, 3}},
        sounds ? ink::warning : ink::steel);
    for (const double radius : {14, 19, 24}) {
      if (sounds)
        canvas_.path({Canvas::polar(horn, radius, -0.5), Canvas::polar(horn, radius, 0),
                      Canvas::polar(horn, radius, 0.5)},
                     ink::warning, 1.5);
    }
    canvas_.text(horn + Point{0, -26}, sounds ? "sounder on" : "sounder off", ink::faint);
  }

  void draw_pointer(double height_mm, double side, std::string_view name, ImU32 colour) const {
    const Point tip{scale_x + (side * 14), scale_y_of(height_mm)};
    canvas_.line({scale_x, tip.y}, tip, colour, 2);
    canvas_.shape({tip, tip + Point{side * 9, -side * 6}, tip + Point{side * 9, side * 6}}, colour);
    canvas_.text(tip + Point{side * 12, 0}, name, colour, side < 0 ? right : left);
  }

  void draw_scale() const {
    canvas_.box({scale_x - 14, scale_y_of(range_mm + 40)},
                {scale_x + 14, scale_y_of(-range_mm - 40)}, ink::well, 3);
    const double target = target_mm();
    if (std::abs(target) <= range_mm)
      canvas_.box({scale_x - 20, scale_y_of(target + tolerance_mm)},
                  {scale_x + 20, scale_y_of(target - tolerance_mm)},
                  blend(ink::well, ink::good, 0.7F));
    const bool has_reading = session_.plc().has_power();
    for (int mm = -500; mm <= 500; mm += 50) {
      const bool is_hundred = mm % 100 == 0;
      const double y = scale_y_of(mm);
      canvas_.line({scale_x - (is_hundred ? 9 : 4), y}, {scale_x + (is_hundred ? 9 : 4), y},
                   ink::steel);
      if (is_hundred && (!has_reading || std::abs(y - scale_y_of(tag("height_measured"))) > 12))
        canvas_.text({scale_x + 26, y}, mm == 0 ? "0 mm" : fmt::format("{:+}", mm), ink::steel,
                     left);
    }
    draw_pointer(physical("height"), -1,
                 physical("height") < -range_mm - 40 ? "▼ below" : "surface", ink::text);
    if (has_reading) draw_pointer(tag("height_measured"), 1, "reading", ink::accent);
  }

  void draw_figures() const {
    const auto figure = [&](int row, std::string_view name, const std::string& value,
                            ImU32 colour) {
      const double y = 333 + (row * 18.0);
      canvas_.text({345, y}, name, colour, left);
      canvas_.text({lift_sheet.x - 2, y}, value, colour, right);
    };
    const bool has_power = session_.plc().has_power();
    figure(0, "■ target",
           std::abs(target_mm()) <= range_mm ? fmt::format("{:.0f} ± 10 mm", target_mm()) : "—",
           ink::good);
    figure(1, "measured", has_power ? fmt::format("{:.0f} mm", tag("height_measured")) : "—",
           ink::accent);
    if (!session_.is_trainee())
      figure(2, "true", fmt::format("{:.1f} mm", physical("height")), ink::text);
  }

  const Session& session_;
  Canvas canvas_{lift_sheet};
};

class LiftPicture final : public Picture {
 public:
  void draw(Session& session) override {
    LiftDrawing(session).draw();
    tip("The lift in section. A height is that of the surface's top edge. On the scale, the band "
        "is "
        "the target with its 10 mm either way, the "
        "left pointer is where the surface is, and the right one is where the PLC believes it to "
        "be.");
  }
};

}  // namespace

std::unique_ptr<Picture> make_lift_picture() { return std::make_unique<LiftPicture>(); }

}  // namespace ttyplc::gui
