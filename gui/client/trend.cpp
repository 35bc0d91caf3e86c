#include "gui/client/trend.hpp"

namespace ttyplc::gui {
namespace {

constexpr std::size_t max_samples = 20'000;

}  // namespace

void Trend::add(double time, Value latest) {
  value = std::move(latest);
  if (!value.number) return;
  // A level stretch needs only its two ends.
  const std::size_t size = samples.size();
  if (size >= 2 && samples[size - 1].value == *value.number &&
      samples[size - 2].value == *value.number)
    samples.pop_back();
  samples.push_back({time, *value.number});
  if (samples.size() > max_samples) samples.pop_front();
}

void Trail::add(double time, const Values& machine) {
  const bool is_turning = number_in(machine, "wheel") > 0;
  if (!std::exchange(was_turning, is_turning) && is_turning) spots.clear();
  if (!is_turning) return;
  const Spot spot{time, number_in(machine, "x"), number_in(machine, "y"), number_in(machine, "z"),
                  number_in(machine, "cut_depth")};
  if (!spots.empty() && spots.back().x == spot.x && spots.back().y == spot.y &&
      spots.back().z == spot.z)
    return;
  spots.push_back(spot);
  if (spots.size() <= max_samples) return;
  // A long job keeps its whole shape, more coarsely.
  for (std::size_t i = 0; 2 * i < spots.size(); ++i) spots[i] = spots[2 * i];
  spots.resize((spots.size() + 1) / 2);
}

}  // namespace ttyplc::gui
