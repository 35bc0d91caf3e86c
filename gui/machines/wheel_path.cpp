#include "gui/machines/wheel_path.hpp"

#include <utility>

namespace ttyplc::gui {

void WheelPath::add(double time, const Values& machine) {
  constexpr std::size_t max_samples = 20'000;
  const bool is_turning = number_in(machine, "wheel") > 0;
  if (!std::exchange(was_turning, is_turning) && is_turning) samples.clear();
  if (!is_turning) return;
  const Sample sample{time, number_in(machine, "x"), number_in(machine, "y"),
                      number_in(machine, "z"), number_in(machine, "cut_depth")};
  if (!samples.empty() && samples.back().x == sample.x && samples.back().y == sample.y &&
      samples.back().z == sample.z)
    return;
  samples.push_back(sample);
  if (samples.size() <= max_samples) return;
  // Drop every second sample, so that the whole path of a long job is kept.
  for (std::size_t i = 0; 2 * i < samples.size(); ++i) samples[i] = samples[2 * i];
  samples.resize((samples.size() + 1) / 2);
}

}  // namespace ttyplc::gui
