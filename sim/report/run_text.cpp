#include "sim/report/run_text.hpp"

#include <algorithm>
#include <cctype>
#include <span>

#include "base/text.hpp"
#include "sim/report/table.hpp"

namespace ttyplc::report {
namespace {

/// Quotes one argument, so that it is safe to paste into a shell.
std::string for_shell(std::string_view word) {
  const bool is_plain = std::ranges::all_of(word, [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("/._-+:").find(static_cast<char>(c)) != std::string_view::npos;
  });
  if (is_plain) return std::string(word);
  std::string quoted = "'";
  for (const char c : printable(word)) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + "'";
}

/// A port's settings as they are now. A PLC's memory may override those in the scenario.
struct PortSettings {
  SerialFormat serial;
  int station = 0;
  HostAdvice advice;
};

PortSettings settings_of(World& world, const NamedPort& port) {
  const Device& device = world.devices().at(port.device);
  const Endpoint& endpoint = device.controller().endpoint(port.endpoint);
  const EndpointConfig& config = device.spec().endpoints.at(port.endpoint);
  return {endpoint.serial(), endpoint.station(),
          endpoint.is_switched_to_no_protocol()
              ? no_protocol_advice()
              : config.protocol().advise(config.settings, endpoint.station())};
}

/// An address alone does not show which kind of network port it is.
std::string with_protocol(const std::string& address, const PortSpec& port) {
  if (port.kind == PortSpec::Kind::tcp) return address + " (raw TCP)";
  if (port.kind == PortSpec::Kind::udp) return address + " (UDP)";
  if (port.kind == PortSpec::Kind::rfc2217) return address + " (RFC 2217)";
  return printable(address);
}

/// `ttyplc host` takes HOST:PORT alone for raw TCP.
std::string prefix_for_host(const PortSpec& port) {
  if (port.kind == PortSpec::Kind::udp) return "udp:";
  return port.kind == PortSpec::Kind::rfc2217 ? "rfc2217:" : "";
}

/// Writes command lines that run this ttyplc.
struct CommandWriter {
  std::string program;
  std::string control_option;  ///< with a space before it, or empty

  [[nodiscard]] std::string ctl(std::string_view arguments) const {
    return fmt::format("  {} ctl {}{}\n", program, arguments, control_option);
  }

  [[nodiscard]] std::string for_drill() const {
    return fmt::format(
        "  {0} gui{1}         # to take the drill, or to watch it\n"
        "  {0} ctl drill{1}   # the same, with no window\n\n",
        program, control_option);
  }

  [[nodiscard]] std::string press(const WorldSpec& world, const DeviceSpec& device) const {
    if (device.machine == nullptr || device.machine->sample_press.empty()) return "";
    const std::string prefix = world.devices.size() > 1 ? device.name + "." : "";
    return ctl("press " + for_shell(prefix + device.machine->sample_press));
  }

  [[nodiscard]] std::string for_port(Simulation& simulation, const PortAddress& port) const {
    const WorldSpec& world = simulation.scenario().world;
    const DeviceSpec& device = world.devices.at(port.device);
    const PortSettings settings = settings_of(simulation.world(), port);
    std::string options;
    for (const std::string& option : settings.advice.options) options += ' ' + option;
    if (settings.station != 0) options += fmt::format(" --station {}", settings.station);
    // A program's message does not tell `host` the model, so it does not know the default.
    if (!settings.advice.can_read ||
        settings.serial != Settings(device.model->parameters).get<SerialFormat>("serial"))
      options += fmt::format(" --serial '{}'", to_string(settings.serial));
    const std::string address =
        for_shell(prefix_for_host(simulation.scenario().lines.at(port.line).port) + port.address);
    const auto host = [&](std::string_view action) {
      return fmt::format("  {} host {} {}{}\n", program, address, action, options);
    };

    std::string sample = settings.advice.can_read
                             ? host(fmt::format("read {} 4", device.model->sample_address))
                             : host("send " + for_shell(settings.advice.sample_frame));
    if (port.endpoint > 0) return sample;
    // A machine's sample job needs its built-in logic, which a user's program replaces.
    const bool has_job =
        device.machine != nullptr && !device.machine->sample_job.empty() && !device.program;
    if (has_job && settings.advice.can_read)
      return host(device.machine->sample_job) + host(device.machine->sample_watch);
    return press(world, device) + sample;
  }
};

std::string state_of(Device& device) {
  if (!device.has_power()) return "without power";
  std::vector<std::string> lit;
  for (const Lamp& lamp : device.lamps()) {
    if (lamp.lit) lit.emplace_back(lamp.name);
  }
  return fmt::format("in {}; lamps lit: {}", device.controller().mode_name(), join(lit, ", "));
}

std::string signals_of(const Device& device) {
  std::vector<std::string> readings;
  for (const Signal& signal : device.spec().signals()) {
    const double value = device.mechanics()->signal(readings.size());
    readings.push_back(signal.unit.empty()
                           ? fmt::format("{} {:g}", signal.name, value)
                           : fmt::format("{} {:.1f} {}", signal.name, value, signal.unit));
  }
  return "physical values: " + join(readings, ", ");
}

}  // namespace

std::string describe_ports(Simulation& simulation, const Addresses& addresses,
                           const Console& console) {
  const Scenario& scenario = simulation.scenario();
  std::vector<std::vector<std::string>> rows;
  for (const PortAddress& port : addresses.ports) {
    const PortSettings settings = settings_of(simulation.world(), port);
    rows.push_back({port.name, with_protocol(port.address, scenario.lines.at(port.line).port),
                    fmt::format("{}, {}, {}", scenario.world.devices.at(port.device).model->name,
                                to_string(settings.serial), settings.advice.summary)});
  }
  for (const DeviceSpec& device : scenario.world.devices) {
    if (device.program) {
      rows.push_back(
          {device.name, printable(device.program->name),
           "is its program: " + counted(device.program->statements.size(), "instruction")});
    }
  }
  for (const RetainSpec& retain : scenario.retains) {
    const DeviceSpec& device = scenario.world.devices.at(retain.device);
    if (!device.retained.empty())
      rows.push_back({device.name, printable(retain.path),
                      "has its retained memory, which overrides the scenario's values"});
  }
  const std::string title =
      scenario.title.empty() ? "" : console.styled(Style::bold, printable(scenario.title)) + "\n\n";
  return title + tabulate(rows) + '\n';
}

std::string suggest_commands(Simulation& simulation, const Addresses& addresses,
                             std::string_view program, bool needs_control_option) {
  constexpr std::size_t max_ports = 3;
  const CommandWriter commands{
      for_shell(program), needs_control_option ? " --control " + for_shell(addresses.control) : ""};
  std::string text = "Point your host at a port, or try this in another terminal:\n\n";
  if (simulation.scenario().drill) text += commands.for_drill();
  const std::span ports(addresses.ports);
  for (const PortAddress& port : ports.first(std::min(ports.size(), max_ports)))
    text += commands.for_port(simulation, port) + '\n';
  return text + commands.ctl("status") + "\nCtrl-C stops.\n\n";
}

std::string describe_end(World& world, const Trace::Totals& totals) {
  std::vector<std::vector<std::string>> rows;
  for (Device& device : world.devices()) {
    rows.push_back({device.name(), state_of(device)});
    if (device.mechanics() != nullptr) rows.push_back({"", signals_of(device)});
  }
  return fmt::format(
      "\nStopped at {:.3f} s: {} served, {} refused, {} unanswered{}.\n{}",
      in_seconds(world.now().time_since_epoch()), totals.served, totals.refused, totals.silent,
      totals.sent == 0 ? "" : fmt::format(", {} sent unasked", totals.sent), tabulate(rows));
}

}  // namespace ttyplc::report
