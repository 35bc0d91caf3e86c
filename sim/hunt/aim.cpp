#include "sim/hunt/aim.hpp"

#include <algorithm>
#include <bit>
#include <span>
#include <utility>

#include "base/text.hpp"
#include "sim/engine/memory_map.hpp"

namespace ttyplc::hunt {
namespace {

std::string prefix_of(const WorldSpec& world, std::size_t device) {
  return world.devices.size() > 1 ? world.devices[device].name + '.' : "";
}

/// Whether the PLC counts it as a request, and offers it to line faults.
bool has_reached_plc(const LoggedFrame& frame) {
  const Outcome outcome = frame.exchange.outcome;
  return !frame.access().command.empty() || outcome == Outcome::served ||
         outcome == Outcome::refused;
}

void add_selectors(Injection& fault, const LoggedFrame& target, const DeviceSpec& device) {
  const Access& access = target.access();
  if (device.endpoints.size() > 1)
    fault.keys["port"] = device.endpoints[target.port.endpoint].type->name;
  if (!access.command.empty()) fault.keys["command"] = access.command;
  if (access.touches.empty()) return;
  if (std::string address = address_of(device, access.touches.front()); !address.empty())
    fault.keys["touches"] = std::move(address);
}

/// How many of these frames the fault's selectors would pick.
std::ptrdiff_t count_picked(std::span<const LoggedFrame> frames, const Injection& fault,
                            const LoggedFrame& target, const DeviceSpec& device) {
  std::optional<Extent> point;
  if (fault.keys.contains("touches")) point = device.find_tag(fault.keys.at("touches"))->extent();
  return std::ranges::count_if(frames, [&](const LoggedFrame& frame) {
    const Access& access = frame.access();
    return has_reached_plc(frame) && frame.port.device == target.port.device &&
           frame.port.endpoint == target.port.endpoint &&
           (target.access().command.empty() || access.command == target.access().command) &&
           (!point || std::ranges::any_of(access.touches,
                                          [&](Extent each) { return each.overlaps(*point); }));
  });
}

}  // namespace

Injection aim_at(std::size_t frame, const Baseline& baseline, FaultKind kind, FaultSpec::Given keys,
                 bool fires_always) {
  const LoggedFrame& target = baseline.frame(frame);
  const DeviceSpec& device = baseline.world().devices[target.port.device];
  const std::span earlier = std::span(baseline.runs()[0].frames).first(frame);
  const std::string prefix = prefix_of(baseline.world(), target.port.device);
  const std::vector<KnownFault> known = known_faults(nullptr);
  Injection fault{target.port.device,
                  concat({prefix, std::ranges::find(known, kind, &KnownFault::kind)->name}), kind,
                  std::move(keys)};

  if (!is_line_fault(kind)) {
    const auto requests = std::ranges::count_if(earlier, [&](const LoggedFrame& each) {
      return has_reached_plc(each) && each.port.device == target.port.device;
    });
    fault.trigger = {scalar_entry("when", fmt::format("{}requests >= {}", prefix, requests + 1))};
    return fault;
  }
  fault.trigger = {scalar_entry("at", "0s")};
  add_selectors(fault, target, device);
  if (fires_always) return fault;
  fault.keys["count"] = "1";
  if (const auto skip = count_picked(earlier, fault, target, device); skip > 0)
    fault.keys["skip"] = std::to_string(skip);
  return fault;
}

NodePtr marking_event(const LoggedFrame& read, const WorldSpec& world) {
  constexpr std::size_t max_points = 64;
  const DeviceSpec& device = world.devices[read.port.device];
  std::vector<Entry> points;
  const auto add = [&](const std::string& address, unsigned value) {
    if (!address.empty() && points.size() < max_points)
      points.push_back(
          scalar_entry(prefix_of(world, read.port.device) + address, std::to_string(value)));
  };
  for (const AccessedWord& word : read.access().words) {
    const std::string address = address_of(device, Extent::of(word.word));
    const auto place = device.locate(address);
    if (word.is_whole() && place && !place->bit) {
      add(address, memory_mark);
      continue;
    }
    const unsigned value = word.is_whole() ? memory_mark : ~unsigned{word.value};
    for (unsigned bit = 0; bit < bits_per_word; ++bit) {
      if (((word.mask >> bit) & 1) != 0)
        add(address_of(device, Extent::of(bit_of(word.word, bit))), (value >> bit) & 1U);
    }
  }
  if (points.empty()) return nullptr;
  return map_entry("", {scalar_entry("at", "0s"), map_entry("force", std::move(points))}).value;
}

ReplyParts parts_of(const LoggedFrame& frame, const WorldSpec& world) {
  const EndpointConfig& port = world.devices[frame.port.device].endpoints[frame.port.endpoint];
  const auto framer = port.protocol().make_framer(port.settings, Direction::to_plc);
  const std::string& reply = frame.exchange.reply;
  if (!framer || reply.empty()) return {};
  ReplyParts parts{framer->with_wrong_checksum(reply) != reply,
                   framer->with_station(reply, 1) != framer->with_station(reply, 2)};

  const std::string_view data = framer->data_of(reply);
  const std::vector<AccessedWord>& words = frame.access().words;
  // A host would reject any other digit than 0 and 1 in a reply of bits, even with no checksum.
  int bits = 0;
  for (const AccessedWord& word : words) bits += std::popcount(word.mask);
  if (std::cmp_equal(bits, data.size())) {
    for (const char bit : data) parts.marked_data += bit == '0' ? '1' : '0';
  } else if (!data.empty()) {
    parts.marked_data = hex(bad_reply_mark, 4);
  }
  return parts;
}

}  // namespace ttyplc::hunt
