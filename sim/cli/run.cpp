#include <algorithm>

#include "devices/core/text.hpp"
#include "sim/cli/console.hpp"
#include "sim/cli/ready_file.hpp"
#include "sim/cli/run_report.hpp"
#include "sim/cli/runner.hpp"
#include "sim/cli/verbs.hpp"

namespace ttyplc::cli {
namespace {

constexpr Duration longest_run = std::chrono::years{100};
constexpr double highest_speed = 1e9;

Pace pace_from(const RunOptions& options) {
  const auto speed = parse_number(options.speed);
  if (!speed || *speed < 0 || *speed > highest_speed) {
    throw UserError("--speed takes a number from 0 to {:.0f}, not {}", highest_speed,
                    quote(options.speed));
  }
  const Duration duration =
      options.duration ? value_of("--duration", parse_duration(*options.duration)) : longest_run;
  return {*speed, Instant{} + duration};
}

Timing timing_from(const RunOptions& options, const Pace& pace) {
  const bool is_instant = same_name(options.timing, "instant");
  if (!is_instant && !same_name(options.timing, "real")) {
    throw UserError("--timing is real or instant, not {}", quote(options.timing));
  }
  // Where time stands, a wait would never end.
  return is_instant || pace.speed == 0 ? Timing::instant : Timing::real;
}

/// [DEVICE=]PORT. A device's name has no colon, and a port has one before any "=" in its path.
void override_port(Scenario& scenario, std::string_view text) {
  const std::vector<DeviceSpec>& devices = scenario.world.devices;
  const DeviceSpec* device = devices.data();
  if (const std::size_t equals = text.find('='); equals < text.find(':')) {
    const std::string_view name = text.substr(0, equals);
    device = find_named(devices, name);
    if (device == nullptr) {
      throw UserError("--port: no device called {}. The scenario has {}", quote(name),
                      join(names_of(devices), ", "));
    }
    text.remove_prefix(equals + 1);
  }
  scenario.lines.at(device->line).port = value_of("--port", parse_port(text));
}

std::size_t longest_name(const WorldSpec& world) {
  std::size_t longest = 0;
  for (const DeviceSpec& device : world.devices) longest = std::max(longest, device.name.size());
  return longest;
}

}  // namespace

Exit run(const RunOptions& options) {
  const Pace pace = pace_from(options);
  const Timing timing = timing_from(options, pace);
  auto scenario = load_or_complain(options.scenario);
  if (!scenario) return Exit::bad_input;
  if (options.seed) scenario->world.seed = value_of("--seed", parse_seed(*options.seed));
  for (const std::string& port : options.ports) override_port(*scenario, port);

  Output console(STDOUT_FILENO, options.quiet);
  Output warnings(STDERR_FILENO, !options.quiet);
  warnings.begin_with("");
  Trace trace(console, longest_name(scenario->world));
  World world(scenario->world, timing, trace);
  // A host pauses in real time, however fast the world runs.
  world.stretch_lulls(std::max(pace.speed, 1.0));
  const auto on_ready = [&](const std::vector<std::string>& addresses) {
    if (options.ready_file) write_ready_file(*options.ready_file, scenario->world, addresses);
    console.begin_with(greeting(*scenario, world, addresses, options.program, console));
  };
  const auto on_warning = [&](std::string_view device, std::string_view text) {
    warnings.print(fmt::format("ttyplc: {}{}{}\n", device, device.empty() ? "" : ": ", text));
    trace.record(world.now(), device, Severity::warning, text);
  };
  serve(*scenario, world, pace, trace, {on_ready, on_warning});

  trace.account_for_hidden();
  console.print(farewell(world, trace.totals()));
  return Exit::ok;
}

}  // namespace ttyplc::cli
