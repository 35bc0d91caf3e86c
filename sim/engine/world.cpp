#include "sim/engine/world.hpp"

#include <algorithm>
#include <cassert>

#include "base/text.hpp"

namespace ttyplc {

World::World(const WorldSpec& spec, Timing timing, Journal& journal)
    : context_{.agenda = Agenda(spec.devices.size())}, seed_(spec.seed) {
  for (const DeviceSpec& device : spec.devices) {
    if (device.line == lines_.size()) lines_.emplace_back(device.line, timing, context_, journal);
    lines_.at(device.line).add_station(devices_.emplace_back(device, spec.seed, context_, journal));
  }
}

const Agenda::Times& World::next_times() {
  const Agenda::Times& times =
      context_.agenda.earliest([this](std::size_t line) { return lines_[line].next_times(); });
  // Fails if something has changed a line's times, and not told the agenda.
  assert(std::ranges::none_of(lines_, [&](const Line& line) {
    return line.next_times().event < times.event || line.next_times().traffic < times.traffic;
  }));
  return times;
}

void World::advance_to(Instant time) {
  for (Instant next = next_event(); next <= time; next = next_event()) step_to(next);
  context_.now = std::max(now(), time);
}

void World::step_to(Instant time) {
  context_.now = std::max(now(), time);
  next_times();
  context_.agenda.for_each_due(now(), [this](std::size_t line) { lines_[line].step(); });
}

Result<void> World::inject(std::size_t device, const FaultSpec& fault) {
  return devices_.at(device).inject(fault).map([&] { line_of(device).follow_faults(); });
}

bool World::clear(std::optional<std::size_t> device, std::string_view fault) {
  bool has_cleared = false;
  for (std::size_t i = 0; i < devices_.size(); ++i) {
    if (device.value_or(i) != i) continue;
    const std::size_t standing = devices_[i].faults().active().size();
    devices_[i].clear(fault);
    line_of(i).follow_faults();
    has_cleared |= devices_[i].faults().active().size() < standing;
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

void World::scale_idle_timeout(double factor) {
  for (Line& line : lines_) line.scale_idle_timeout(factor);
}

}  // namespace ttyplc
