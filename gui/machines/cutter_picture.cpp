// The cutter from the side; and beside it the bar from the front, and the wheel's path.

#include <algorithm>
#include <cmath>
#include <numbers>

#include "gui/kit/canvas.hpp"
#include "gui/machines/picture.hpp"
#include "gui/machines/wheel_path.hpp"

namespace ttyplc::gui {
namespace {

using Point = Canvas::Point;
using PathSample = WheelPath::Sample;
using enum Canvas::Align;

constexpr Point cutter_sheet{500, 330};
constexpr double work_top_mm = 50;

// The side view. The table's travel is drawn shorter than it is, to keep the bar under the wheel.
constexpr double per_mm = 0.55;
constexpr double table_per_mm = 0.08;
constexpr double wheel_radius = 62;
constexpr double home_y = 166;
constexpr double wheel_x = 196;
constexpr Point pivot{36, 150};
// The two insets.
constexpr double inset_left = 336;
constexpr double inset_right = 498;

constexpr ImU32 brass = IM_COL32(190, 154, 92, 255);
constexpr ImU32 abrasive = IM_COL32(96, 104, 120, 255);

class CutterDrawing {
 public:
  CutterDrawing(const Session& session, const WheelPath& path)
      : session_(session), wheel_path_(path) {}

  void draw() const {
    draw_hood();
    draw_work();
    draw_wheel();
    draw_arm();
    draw_bar_from_front();
    draw_path();
  }

 private:
  [[nodiscard]] double physical(std::string_view name) const {
    return number_in(session_->state.machine, name);
  }
  [[nodiscard]] double bar_mm() const { return number_in(session_->device.design, "bar"); }
  static double y_of(double z_mm) { return home_y + (z_mm * per_mm); }
  [[nodiscard]] Point hub() const { return {wheel_x, y_of(physical("z")) - wheel_radius}; }

  void draw_hood() const {
    const bool is_open = physical("hood_open") != 0;
    canvas_.box({4, 24}, {322, 300}, ink::well, 4);
    canvas_.box({0, 300}, {326, 328}, ink::control, 3);
    const ImU32 colour = is_open ? ink::bad : ink::steel;
    canvas_.path({{4, 300}, {4, 24}, {120, 24}}, ink::steel, 2);
    if (is_open) {
      canvas_.path({{120, 24}, {270, 2}, {322, 22}}, colour, 3);
    } else {
      canvas_.path({{120, 24}, {296, 24}, {322, 50}, {322, 300}}, colour, 2);
    }
    canvas_.text({8, 11}, is_open ? "▲ hood open" : "hood shut", is_open ? ink::bad : ink::faint,
                 left);
    if (session_.is_trainee()) return;
    canvas_.text({163, 314},
                 fmt::format("true X {:.1f}   Y {:.1f}   Z {:.1f}   {:.0f} r/min", physical("x"),
                             physical("y"), physical("z"), physical("wheel")),
                 ink::text);
  }

  void draw_work() const {
    const double radius = bar_mm() * per_mm / 2;
    const Point centre{wheel_x + (physical("y") * table_per_mm), y_of(work_top_mm) + radius};
    const double table = centre.y + radius;
    canvas_.box({centre.x - 20, table}, {centre.x + 20, 288}, ink::control);
    canvas_.box({centre.x - 76, 286}, {centre.x + 76, 298}, ink::steel, 2);
    canvas_.text({centre.x - 82, 290}, "table", ink::faint, right);

    const bool is_loose = physical("work_loose") != 0;
    for (const double side : {-1, 1}) {
      const double jaw = centre.x + (side * (radius + (is_loose ? 16 : 4)));
      canvas_.line({jaw, centre.y - (radius / 3)}, {jaw, 286}, is_loose ? ink::bad : ink::line, 7);
    }
    if (is_loose) canvas_.text({316, 274}, "▲ loose", ink::bad, right);

    canvas_.disc(centre, radius, brass);
    const double cut = std::acos(std::clamp(1 - (2 * physical("cut_depth") / bar_mm()), -1.0, 1.0));
    std::vector<Point> kerf;
    for (int i = -12; cut > 0 && i <= 12; ++i)
      kerf.push_back(Canvas::polar(centre, radius, (cut * i / 12) - (std::numbers::pi / 2)));
    if (!kerf.empty()) canvas_.shape(kerf, blend(brass, ink::well, 0.7F));
    canvas_.ring(centre, radius, brass);
  }

  void draw_wheel() const {
    const bool is_broken = physical("wheel_broken") != 0;
    const double rpm = physical("wheel");
    // Far slower than the real one, which a screen could not show.
    const double turned = rpm > 0 ? std::fmod(session_->status.time * 5, 2 * std::numbers::pi) : 0;
    constexpr int segments = 8;
    const double step = 2 * std::numbers::pi / segments;
    if (!is_broken)
      canvas_.disc(hub(), wheel_radius, blend(abrasive, abrasive & ~IM_COL32_A_MASK, 0.3F));
    for (int i = 0; i < segments; ++i) {
      const double angle = turned + (i * step);
      if (is_broken) {
        const double left_over = 22 + (i * 13 % 29);
        canvas_.shape({hub(), Canvas::polar(hub(), left_over, angle),
                       Canvas::polar(hub(), 60 - left_over, angle + step)},
                      abrasive);
      } else {
        canvas_.line(Canvas::polar(hub(), 36, angle), Canvas::polar(hub(), 56, angle), ink::steel,
                     1.5);
      }
    }
    if (!is_broken) canvas_.ring(hub(), wheel_radius, ink::faint, 1.5);
    const std::string_view motion = rpm > 0 ? "turning" : "at rest";
    canvas_.text({14, 40}, fmt::format("{} {}", is_broken ? "▲ broken wheel," : "wheel", motion),
                 is_broken ? ink::bad : ink::faint, left);
  }

  void draw_arm() const {
    canvas_.box({pivot.x - 13, pivot.y}, {pivot.x + 13, 300}, ink::control);
    canvas_.line(pivot, hub(), ink::primary, 15);
    for (const Point joint : {pivot, hub()}) {
      canvas_.disc(joint, 13, ink::primary);
      canvas_.disc(joint, 5, ink::text);
    }

    const Point nozzle{286, 160};
    const bool flows = physical("coolant") != 0;
    canvas_.path({{300, 70}, {300, 146}, nozzle}, ink::steel, 4);
    canvas_.text({314, 58}, flows ? "coolant on" : "coolant off", flows ? ink::accent : ink::faint,
                 right);
    const double phase = std::fmod(session_->status.time * 4, 1);
    for (const double spread : {-7, 0, 7}) {
      if (flows)
        canvas_.dashes(nozzle, {wheel_x + 18, y_of(work_top_mm) + spread}, ink::accent, 1.5, phase);
    }
  }

  void draw_inset(std::string_view title, double top, double bottom) const {
    canvas_.text({inset_left, top - 11}, title, ink::faint, left);
    canvas_.box({inset_left, top}, {inset_right, bottom}, ink::well, 4);
  }

  /// The view stays with the wheel, so the bar slides by as the table moves in X.
  void draw_bar_from_front() const {
    constexpr double top = 24;
    constexpr double bar_top = 62;
    constexpr double bar_bottom = 146;
    constexpr double edge = 474;
    constexpr double along_per_mm = 1.1;
    constexpr double bar_left = inset_left + 50;
    draw_inset("the bar, from the front", top, 156);
    const auto y_at = [&](double depth_mm) {
      return std::clamp(bar_top + ((bar_bottom - bar_top) * depth_mm / bar_mm()), top + 8, 154.0);
    };
    canvas_.box({bar_left, bar_top}, {inset_right - 4, bar_bottom}, brass);
    const auto draw_kerf = [&](double x_mm, double depth_mm) {
      const double x = edge - ((physical("x") - x_mm) * along_per_mm);
      if (depth_mm > 0 && x > bar_left && x < inset_right - 8)
        canvas_.box({x - 3, bar_top}, {x + 3, y_at(depth_mm)}, ink::well);
    };
    const std::deque<PathSample>& samples = wheel_path_.samples;
    for (std::size_t i = 1; i < samples.size(); ++i) {
      if (samples[i].x != samples[i - 1].x) draw_kerf(samples[i - 1].x, samples[i - 1].depth);
    }
    draw_kerf(physical("x"), physical("cut_depth"));
    canvas_.line({edge, top}, {edge, y_at(physical("z") - work_top_mm)}, ink::text, 3);

    for (const double share : {0.0, 0.5, 1.0}) {
      const double y = y_at(share * bar_mm());
      canvas_.line({bar_left - 6, y}, {bar_left, y}, ink::steel);
      canvas_.text({bar_left - 8, y}, fmt::format("Z {:.0f}", work_top_mm + (share * bar_mm())),
                   ink::steel, right);
    }
    if (!session_.is_trainee())
      canvas_.text({inset_left + 6, top + 12}, fmt::format("kerf {:.1f} mm", physical("cut_depth")),
                   ink::text, left);
  }

  /// Z against whichever of X and Y has moved, or else against time.
  void draw_path() const {
    constexpr double top = 186;
    constexpr double bottom = 328;
    constexpr double margin = 10;
    const std::deque<PathSample>& samples = wheel_path_.samples;
    if (samples.size() < 2) {
      draw_inset("the path so far", top, bottom);
      canvas_.text({(inset_left + inset_right) / 2, (top + bottom) / 2}, "no cut yet", ink::steel);
      return;
    }
    const auto span_of = [&](double PathSample::* axis) {
      const auto [minimum, maximum] = std::ranges::minmax(samples, {}, axis);
      return std::pair(minimum.*axis, maximum.*axis - minimum.*axis);
    };
    auto [name, across] = std::pair("time", &PathSample::time);
    if (span_of(&PathSample::y).second > 0.5)
      std::tie(name, across) = std::pair("Y", &PathSample::y);
    if (span_of(&PathSample::x).second > 0.5)
      std::tie(name, across) = std::pair("X", &PathSample::x);
    draw_inset(fmt::format("the path: Z against {}", name), top, bottom);

    const auto [first, width] = span_of(across);
    const double deepest =
        std::max(std::ranges::max(samples, {}, &PathSample::z).z, work_top_mm + 5);
    const auto y_at = [&](double z_mm) {
      return std::lerp(top + margin, bottom - (2 * margin), z_mm / deepest);
    };
    canvas_.dashes({inset_left + 4, y_at(work_top_mm)}, {inset_right - 4, y_at(work_top_mm)},
                   brass);
    canvas_.text({inset_right - 4, y_at(work_top_mm) - 9}, "bar's top", brass, right);
    canvas_.text({inset_left + 6, bottom - 9},
                 fmt::format("to Z {:.0f}, over {:.0f} {}", deepest, width,
                             across == &PathSample::time ? "s" : "mm"),
                 ink::steel, left);
    std::vector<Point> path;
    path.reserve(samples.size());
    for (const PathSample& sample : samples)
      path.push_back({std::lerp(inset_left + margin, inset_right - margin,
                                (sample.*across - first) / std::max(width, 1e-6)),
                      y_at(sample.z)});
    canvas_.path(path, ink::accent, 1.5);
    canvas_.disc(path.back(), 3, ink::text);
  }

  const Session& session_;
  const WheelPath& wheel_path_;
  Canvas canvas_{cutter_sheet};
};

class CutterPicture final : public Picture {
 public:
  void draw(Session& session) override {
    const Values& machine = session->state.machine;
    if (std::exchange(last_poll_, session.polls()) != session.polls())
      path_.add(session->status.time, machine);
    if (number_in(machine, "wheel") > 0 && session->status.speed > 0) session.keep_animating();
    CutterDrawing(session, path_).draw();
    tip("The cutter from the side, with the table's travel shortened. The dark part of the bar has "
        "been cut. The path is as this window has seen it since the wheel last started.");
  }

 private:
  WheelPath path_;
  std::uint64_t last_poll_ = 0;
};

}  // namespace

std::unique_ptr<Picture> make_cutter_picture() { return std::make_unique<CutterPicture>(); }

}  // namespace ttyplc::gui
