#include "sim/engine/world.hpp"

#include <algorithm>

namespace ttyplc {

World::World(const WorldSpec& spec, Timing timing, Journal& journal) {
  for (const DeviceSpec& device : spec.devices) {
    if (device.line == lines_.size()) lines_.emplace_back(timing, now_, journal);
    lines_.at(device.line).add_station(devices_.emplace_back(device, spec.seed, journal));
  }
}

void World::advance_to(Instant time) {
  while (true) {
    Instant next = never;
    for (const Line& line : lines_) next = std::min(next, line.next_event());
    if (next > time) break;
    now_ = std::max(now_, next);
    for (Line& line : lines_) line.step();
  }
  now_ = std::max(now_, time);
}

void World::stretch_lulls(double factor) {
  for (Line& line : lines_) line.stretch_lull(factor);
}

Instant World::next_traffic() const {
  Instant next = never;
  for (const Line& line : lines_) next = std::min(next, line.next_traffic());
  return next;
}

}  // namespace ttyplc
