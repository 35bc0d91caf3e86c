#include "gui/client/trend.hpp"

namespace ttyplc::gui {
namespace {

constexpr std::size_t max_samples = 20'000;

}  // namespace

void Trend::add(double time, Value latest) {
  value = std::move(latest);
  if (!value.number) return;
  // While the value is constant, keep only the first and the last sample.
  const std::size_t size = samples.size();
  if (size >= 2 && samples[size - 1].value == *value.number &&
      samples[size - 2].value == *value.number)
    samples.pop_back();
  samples.push_back({time, *value.number});
  if (samples.size() > max_samples) samples.pop_front();
}

}  // namespace ttyplc::gui
