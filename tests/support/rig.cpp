#include "support/rig.hpp"

#include <stdexcept>
#include <utility>

#include "base/notation.hpp"
#include "base/text.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

Scenario scenario_of(const std::vector<std::string>& devices, std::uint64_t seed) {
  std::string yaml = fmt::format("seed: {}\ndevices:\n", seed);
  for (std::size_t i = 0; i < devices.size(); ++i) {
    const bool names_model = devices[i].find("model:") != std::string::npos;
    yaml += fmt::format("  plc{}: {{{}{}{}}}\n", i, names_model ? "" : "model: a3sh, ",
                        i == 0 ? "" : "line: plc0, ", devices[i]);
  }
  Loaded loaded = parse_scenario(yaml);
  if (!loaded) throw std::invalid_argument(loaded.error().front().in(yaml));
  return std::move(*loaded);
}

}  // namespace

Rig::Rig(const std::vector<std::string>& devices, Timing timing, std::uint64_t seed)
    : scenario(scenario_of(devices, seed)), world(scenario.world, timing, *this) {
  world.line(0).connect(*this);
}

std::string Rig::received() { return std::exchange(received_, {}); }

void Rig::command(std::string_view bit) {
  set(bit, 1);
  world.advance_to(world.devices().front().scan_end());
  REQUIRE(get("command") == 0);
}

void Rig::wait_until(const std::function<bool()>& condition, Duration step) {
  const Instant deadline = world.now() + 10min;
  while (!condition()) {
    if (world.now() >= deadline) FAIL("still waiting after ten minutes\n", journal);
    wait(step);
  }
}

Tag Rig::tag(std::string_view point) const {
  const DeviceSpec& device = scenario.world.devices.front();
  const Tag* named = find_named(device.tags, point);
  return named != nullptr ? *named : plain_tag(device.locate(point).value());
}

int Rig::get(std::string_view point) {
  const Tag found = tag(point);
  const Memory& memory = world.devices().front().controller().memory();
  const Word word = found.address.word;
  if (found.type == TagType::bit)
    return memory.get(bit_of(word, found.address.bit.value_or(0))) ? 1 : 0;
  if (found.type == TagType::bcd) return std::stoi(hex(memory.get(word), 4));
  return found.type == TagType::int16 ? memory.get_signed(word) : memory.get(word);
}

void Rig::set(std::string_view point, double value) {
  const auto writes = encode(tag(point), fmt::format("{:g}", value)).value();
  for (const Write& write : writes) write.apply(world.devices().front().controller().memory());
}

void Rig::record(Instant time, const PortName& port, const Exchange& exchange) {
  record(time, port.label(), Topic::news,
         join({spell(exchange.request), exchange.meaning, spell(exchange.reply), exchange.result},
              " | "));
}

void Rig::record(Instant time, std::string_view device, Topic /*topic*/, std::string_view text) {
  journal += fmt::format("{} {} {}\n", time.time_since_epoch().count(), device, text);
}

void Rig::deliver(std::string_view bytes) {
  received_ += bytes;
  arrivals.insert(arrivals.end(), bytes.size(), world.now());
}

}  // namespace ttyplc::testing
