#include "sim/engine/world.hpp"

#include <algorithm>
#include <vector>

#include "base/text.hpp"

namespace ttyplc {

World::World(const WorldSpec& spec, Timing timing, Journal& journal)
    : context_{.agenda = Agenda(spec.devices.size() + spec.line_count), .journal = journal},
      seed_(spec.seed) {
  for (std::size_t i = 0; i < spec.line_count; ++i) lines_.emplace_back(timing, context_);

  std::vector<std::vector<Device*>> starting_on(spec.line_count);
  for (const DeviceSpec& device_spec : spec.devices) {
    Device& device = devices_.emplace_back(device_spec, spec.seed, context_);
    device.start();
    for (std::size_t endpoint = 0; endpoint < device_spec.lines.size(); ++endpoint)
      line(device_spec.lines[endpoint]).add_station(device, endpoint);
    starting_on[std::ranges::min(device_spec.lines)].push_back(&device);
  }

  // A device steps before its lines, so a reply can start at the moment when the scan ends.
  for (std::size_t i = 0; i < spec.line_count; ++i) {
    for (Device* device : starting_on[i]) context_.agenda.add(*device);
    context_.agenda.add(lines_[i]);
  }
}

void World::advance_to(Instant time) {
  for (Instant next = next_event(); next <= time; next = next_event()) step_to(next);
  context_.now = std::max(now(), time);
}

void World::step_to(Instant time) {
  context_.now = std::max(now(), time);
  context_.agenda.step_due(now());
}

void World::scale_idle_timeout(double factor) {
  for (Line& line : lines_) line.scale_idle_timeout(factor);
}

bool World::clear(std::optional<std::size_t> device, std::string_view fault) {
  bool has_cleared = false;
  for (std::size_t i = 0; i < devices_.size(); ++i) {
    if (device.value_or(i) == i) has_cleared |= devices_[i].clear(fault);
  }
  return has_cleared;
}

void World::serialize(Archive& archive) {
  archive("seed", seed_);
  archive("now", context_.now);
  archive.require(now() >= Instant{} && now() != never, "now");
  for (Device& device : devices_) archive("devices/" + lower(device.name()), device);
  for (std::size_t i = 0; i < lines_.size(); ++i) archive(fmt::format("lines/{}", i), lines_[i]);
}

}  // namespace ttyplc
