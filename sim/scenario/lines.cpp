#include "sim/scenario/lines.hpp"

#include <map>
#include <optional>
#include <string_view>

#include "base/text.hpp"

namespace ttyplc {
namespace {

/// One port of one device.
struct Tap {
  const DeviceDraft* device;
  std::size_t endpoint;

  [[nodiscard]] const CableDraft& cable() const { return device->cables.at(endpoint); }
  [[nodiscard]] const EndpointConfig& config() const { return device->endpoints.at(endpoint); }
  [[nodiscard]] std::string name() const {
    return endpoint == 0 ? device->name : device->port_name(endpoint).label();
  }
  [[nodiscard]] bool has_station() const {
    return config().settings.has("station") &&
           config().protocol().advise(config().settings, 0).can_read;
  }
};

std::optional<Tap> find_tap(const Placed<std::string>& named, const std::vector<DeviceDraft>& all,
                            Problems& problems) {
  const std::size_t dot = named.value.find('.');
  const std::string name = named.value.substr(0, dot);
  const DeviceDraft* device = find_named(all, name);
  if (device == nullptr) {
    problems.add(named.position, "no device called {} to share a line with.{}", quote(name),
                 suggestion(name, names_of(all)));
    return std::nullopt;
  }
  if (device->model == nullptr) return std::nullopt;  // that has been reported
  if (dot == std::string::npos) return Tap{device, 0};

  const auto endpoint = device->find_endpoint(named.value.substr(dot + 1));
  if (endpoint) return Tap{device, *endpoint};
  problems.add(named.position, "{}", endpoint.error());
  return std::nullopt;
}

/// Follows `line:` from port to port, and returns the one that has the host's port.
std::optional<Tap> find_owner(Tap start, const std::vector<DeviceDraft>& all, Problems& problems) {
  std::vector<const CableDraft*> visited{&start.cable()};
  for (Tap tap = start;;) {
    const auto& named = tap.cable().shares_line;
    if (!named) return tap;
    const auto next = find_tap(*named, all, problems);
    if (!next) return std::nullopt;
    if (std::ranges::count(visited, &next->cable()) > 0) {
      problems.add(named->position,
                   "line: goes round in a circle. One device on a line must have the port, and "
                   "the others name it");
      return std::nullopt;
    }
    tap = *next;
    visited.push_back(&tap.cable());
  }
}

Result<void> check_can_share(const Tap& tap, const Tap& other) {
  if (tap.device == other.device) {
    return failure(
        "{} and {} are ports of one PLC, and cannot share a line. Give each its own port",
        tap.name(), other.name());
  }
  if (tap.config().protocol().name() != other.config().protocol().name()) {
    return failure(
        "{} and {} speak different protocols, and cannot share a line. Give each its own port",
        tap.name(), other.name());
  }
  for (const Tap& each : {other, tap}) {
    if (each.has_station()) continue;
    return failure("{} has no station number, and cannot share a line. Give each its own port",
                   each.name());
  }
  if (tap.config().serial() != other.config().serial()) {
    return failure(
        "{} is set to {}, and {} on the same line to {}. Give both the same serial:", tap.name(),
        to_string(tap.config().serial()), other.name(), to_string(other.config().serial()));
  }
  if (tap.config().station() == other.config().station()) {
    return failure("{} and {} share a line, and both are station {}. Give one another station:",
                   tap.name(), other.name(), tap.config().station());
  }
  return {};
}

void check_fits_line(const Tap& tap, const std::vector<Tap>& others, Problems& problems) {
  for (const Tap& other : others) {
    if (const auto good = check_can_share(tap, other); !good) {
      problems.add(tap.cable().position, "{}", good.error());
      return;
    }
  }
}

void check_port_is_free(const Placed<PortSpec>& port, const std::vector<LineSpec>& lines,
                        Problems& problems) {
  for (const LineSpec& line : lines) {
    if (!port.value.clashes_with(line.port)) continue;
    problems.add(port.position,
                 "{0} has this port too. Give each its own, or share the cable with line: {0}",
                 line.owner);
  }
}

}  // namespace

std::vector<LineSpec> connect_lines(std::vector<DeviceDraft>& devices, Problems& problems) {
  std::vector<LineSpec> lines;
  std::vector<std::vector<Tap>> taps;
  std::map<const CableDraft*, std::size_t> numbers;  // by the line's owner
  for (DeviceDraft& device : devices) {
    for (std::size_t endpoint = 0; endpoint < device.endpoints.size(); ++endpoint) {
      const Tap tap{&device, endpoint};
      const auto owner = find_owner(tap, devices, problems);
      if (!owner) continue;
      const auto [number, is_new] = numbers.emplace(&owner->cable(), lines.size());
      if (is_new) {
        check_port_is_free(owner->cable().port, lines, problems);
        lines.push_back({owner->name(), owner->cable().port.value});
        taps.emplace_back();
      }
      check_fits_line(tap, taps[number->second], problems);
      taps[number->second].push_back(tap);
      device.lines.push_back(number->second);
    }
  }
  return lines;
}

}  // namespace ttyplc
