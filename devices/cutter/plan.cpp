#include "devices/cutter/plan.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace ttyplc::cutter {
namespace {

constexpr double epsilon_mm = 1e-6;  // allows for floating-point rounding of tenths
constexpr double min_length_mm = 0.1;
constexpr double min_feed_mm_s = 0.05;
constexpr double clearance_mm = 5;  // above the work, while X moves between slices

/// Reads a job's settings, and remembers the first invalid one.
class SettingReader {
 public:
  explicit SettingReader(const Memory& memory) : memory_(memory) {}

  double read(const Setting& setting, double minimum, double maximum) {
    const std::uint16_t word = memory_.get(setting.word);
    const auto digits = from_bcd(word);
    const double value = digits.value_or(0) * setting.scale;
    if (digits && value > minimum - epsilon_mm && value < maximum + epsilon_mm) return value;
    if (why_.empty()) {
      why_ = digits ? fmt::format("{} is {:g}, but must be {:g} to {:g}", setting.name, value,
                                  minimum, maximum)
                    : fmt::format("{} is {} in hex, which is not BCD", setting.name, hex(word, 4));
    }
    return minimum;
  }

  [[nodiscard]] Result<Plan> result_for(Plan plan) const {
    if (!why_.empty()) return tl::unexpected(why_);
    return plan;
  }

 private:
  const Memory& memory_;
  std::string why_;
};

/// Builds a list of segments, and tracks the position at the end of the last one.
struct Path {
  PerAxis<double> at_mm;
  std::vector<Segment> segments;
  double fed_mm = 0;

  void go(Phase phase, std::size_t axis, double to_mm) {
    if (phase == Phase::cutting) fed_mm += std::abs(to_mm - at_mm.at(axis));
    at_mm.at(axis) = to_mm;
    segments.push_back({phase, axis, to_mm, fed_mm});
  }

  void wait(Phase phase) { segments.push_back({.phase = phase, .fed_after_mm = fed_mm}); }

  /// Feeds down by `step_mm`, but not past the bottom. Returns false when it reaches the bottom.
  bool feed_down(double step_mm, double bottom_mm) {
    const bool has_more = at_mm[z_axis] + step_mm < bottom_mm - epsilon_mm;
    go(Phase::cutting, z_axis, has_more ? at_mm[z_axis] + step_mm : bottom_mm);
    return has_more;
  }
};

void cut_by_pecking(Path& path, double bottom_mm, double step_mm) {
  while (path.feed_down(3 * step_mm, bottom_mm))
    path.go(Phase::backing_off, z_axis, path.at_mm[z_axis] - step_mm);
}

/// The Y passes alternate in direction.
void cut_in_layers(Path& path, double bottom_mm, double step_mm, double stroke_mm) {
  for (bool has_more = true; has_more; stroke_mm = -stroke_mm) {
    has_more = path.feed_down(step_mm, bottom_mm);
    path.go(Phase::cutting, y_axis, path.at_mm[y_axis] + stroke_mm);
  }
}

void cut_slices(Path& path, double bottom_mm, int slices, double pitch_mm) {
  for (; slices > 1; --slices) {
    path.go(Phase::cutting, z_axis, bottom_mm);
    path.segments.back().ends_slice = true;
    path.go(Phase::returning, z_axis, work_top_mm - clearance_mm);
    path.go(Phase::moving, x_axis, path.at_mm[x_axis] + pitch_mm);
    path.go(Phase::approaching, z_axis, work_top_mm);
  }
  path.go(Phase::cutting, z_axis, bottom_mm);
}

}  // namespace

Result<Plan> plan_cut(const Memory& memory, const Registers& registers,
                      const PerAxis<double>& from_mm) {
  SettingReader settings(memory);
  const auto mode = static_cast<int>(settings.read(registers.cut_mode, 1, 4));
  const auto wheel_rpm = static_cast<int>(settings.read(registers.wheel_wanted, 1, top_wheel_rpm));
  const double feed_mm_s = settings.read(registers.feed, min_feed_mm_s, top_feed_mm_s);
  const double depth_mm = settings.read(registers.depth, min_length_mm, largest_bar_mm);
  const double bottom_mm = work_top_mm + depth_mm;
  const auto step_mm = [&] { return settings.read(registers.step, min_length_mm, largest_bar_mm); };
  const auto room_mm = [&](std::size_t axis) { return travel_mm.at(axis) - from_mm.at(axis); };

  Path path{from_mm};
  if (from_mm[z_axis] > work_top_mm)
    path.go(Phase::returning, z_axis, 0);  // an alarm left the wheel in the cut
  path.wait(Phase::spinning_up);
  path.go(Phase::approaching, z_axis, work_top_mm);
  if (mode == 2) {
    cut_by_pecking(path, bottom_mm, step_mm());
  } else if (mode == 3) {
    const double layer_mm = step_mm();
    cut_in_layers(path, bottom_mm, layer_mm,
                  settings.read(registers.stroke, min_length_mm, room_mm(y_axis)));
  } else {
    const int slices = mode == 4 ? static_cast<int>(settings.read(registers.slices, 1, 999)) : 1;
    const double pitch_mm =
        slices > 1 ? settings.read(registers.pitch, min_length_mm, room_mm(x_axis) / (slices - 1))
                   : 0;
    cut_slices(path, bottom_mm, slices, pitch_mm);
  }
  path.segments.back().ends_slice = true;
  path.go(Phase::returning, z_axis, 0);
  if (mode == 3) path.go(Phase::returning, y_axis, from_mm[y_axis]);
  path.wait(Phase::spinning_down);

  return settings.result_for({fmt::format("mode {}, {:g} mm deep at {:g} mm/s and {} r/min", mode,
                                          depth_mm, feed_mm_s, wheel_rpm),
                              std::move(path.segments), wheel_rpm, feed_mm_s});
}

Result<Plan> plan_move(const Memory& memory, const Registers& registers) {
  SettingReader settings(memory);
  const double x_mm = settings.read(registers.wanted[x_axis], 0, travel_mm[x_axis]);
  const double y_mm = settings.read(registers.wanted[y_axis], 0, travel_mm[y_axis]);
  const double z_mm = settings.read(registers.wanted[z_axis], 0, work_top_mm);
  return settings.result_for({fmt::format("to X {:g}, Y {:g}, Z {:g} mm", x_mm, y_mm, z_mm),
                              {{Phase::moving, z_axis, std::min(z_mm, work_top_mm)},
                               {Phase::moving, x_axis, x_mm},
                               {Phase::moving, y_axis, y_mm}}});
}

Plan plan_homing() {
  return {"Z, then X, then Y",
          {{Phase::homing, z_axis}, {Phase::homing, x_axis}, {Phase::homing, y_axis}}};
}

std::vector<Segment> stop_segments() {
  return {{Phase::returning, z_axis, 0}, {Phase::spinning_down}};
}

}  // namespace ttyplc::cutter
