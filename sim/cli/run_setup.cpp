#include "sim/cli/run_setup.hpp"

#include "base/json_text.hpp"
#include "base/text.hpp"
#include "base/user_error.hpp"
#include "sim/cli/console.hpp"
#include "sim/control/api.hpp"

namespace ttyplc::cli {
namespace {

Pace pace_from(const RunOptions& options) {
  const auto speed = control::parse_speed(options.speed);
  if (!speed) throw UserError("--{}", speed.error());
  return {*speed, end_from(options.report).value_or(Pace::latest_end)};
}

Timing timing_from(const RunOptions& options) {
  if (same_name(options.timing, "instant")) return Timing::instant;
  if (same_name(options.timing, "real")) return Timing::real;
  throw UserError("--timing is real or instant, not {}", quote(options.timing));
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

const std::string& first_port(const Scenario& scenario, const Addresses& addresses) {
  return addresses.ports.at(scenario.world.devices.front().line);
}

}  // namespace

RunSetup set_up_run(const RunOptions& options, Scenario scenario) {
  const Pace pace = pace_from(options);
  const Timing timing = timing_from(options);
  if (const auto& seed = options.report.seed)
    scenario.world.seed = value_of("--seed", parse_seed(*seed));
  for (const std::string& port : options.ports) override_port(scenario, port);

  RunSetup setup{.scenario = std::move(scenario),
                 .pace = pace,
                 .timing = timing,
                 .token = token_from(options.control)};
  if (const auto& address = options.control.address)
    setup.control = value_of("--control", parse_socket_address(*address));
  return setup;
}

void make_private(RunSetup& setup) {
  setup.folder = std::make_unique<io::PrivateFolder>();
  for (LineSpec& line : setup.scenario.lines) {
    if (line.port.kind == PortSpec::Kind::pty && line.port.path.empty())
      line.port.path = setup.folder->path() / line.owner;
  }
  // No device's name has a dot.
  if (!setup.control) setup.control = {.path = setup.folder->path() / "control.sock"};
}

std::string ready_text(const WorldSpec& world, const Addresses& addresses) {
  std::vector<std::string> ports;
  ports.reserve(world.devices.size());
  for (const DeviceSpec& device : world.devices)
    ports.push_back(fmt::format("    {}: {}", json_quoted(device.name),
                                json_quoted(addresses.ports.at(device.line))));
  return fmt::format("{{\n  \"ports\": {{\n{}\n  }},\n  \"control\": {}\n}}\n", join(ports, ",\n"),
                     addresses.control.empty() ? "null" : json_quoted(addresses.control));
}

std::vector<std::string> command_words(const RunOptions& options, const Scenario& scenario,
                                       const Addresses& addresses) {
  constexpr std::string_view mark = "{port}";
  const std::string& port = first_port(scenario, addresses);
  std::vector<std::string> words = options.command;
  for (std::string& word : words) {
    for (std::size_t at = word.find(mark); at != std::string::npos;
         at = word.find(mark, at + port.size()))
      word.replace(at, mark.size(), port);
  }
  return words;
}

io::Command::Environment command_environment(const RunSetup& setup, const Addresses& addresses) {
  io::Command::Environment environment{{"TTYPLC_PORT", first_port(setup.scenario, addresses)},
                                       {"TTYPLC_CONTROL", addresses.control}};
  for (const DeviceSpec& device : setup.scenario.world.devices) {
    const std::string name = port_variable(device.name);
    if (!environment.emplace(name, addresses.ports.at(device.line)).second)
      throw UserError("two devices' ports would both be in {}. Rename one", name);
  }
  if (!setup.token.empty()) environment.emplace("TTYPLC_TOKEN", setup.token);
  return environment;
}

}  // namespace ttyplc::cli
