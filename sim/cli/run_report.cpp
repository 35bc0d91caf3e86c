#include "sim/cli/run_report.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include "base/text.hpp"

namespace ttyplc::cli {
namespace {

/// One argument, such that pasting it into a shell runs nothing but the command.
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

std::string commands_to_try(const DeviceSpec& device, const LinkUnit& link,
                            std::string_view address, std::string_view program,
                            std::string_view press) {
  const HostAdvice advice = device.model->advise(device.settings, link.station());
  std::vector<std::string> options = advice.options;
  if (link.station() != 0) options.push_back(fmt::format("--station {}", link.station()));
  if (link.serial() != Settings(device.model->parameters).get<SerialFormat>("serial")) {
    options.push_back(fmt::format("--serial '{}'", to_string(link.serial())));
  }
  const auto command = [&](std::string_view arguments) {
    std::vector<std::string> words{for_shell(program), "host", for_shell(address),
                                   std::string(arguments)};
    words.insert(words.end(), options.begin(), options.end());
    return "  " + join(words, " ") + '\n';
  };
  // A machine's own job is for its own control logic.
  if (device.machine != nullptr && !device.machine->sample_job.empty() && !device.program &&
      advice.can_read)
    return command(device.machine->sample_job) + command(device.machine->sample_watch);
  return std::string(press) + command(advice.can_read
                                          ? fmt::format("read {} 4", device.model->sample_address)
                                          : "send " + for_shell(advice.sample_frame));
}

std::string state_of(Device& device) {
  std::vector<std::string> lit;
  for (const Lamp& lamp : device.lamps()) {
    if (lamp.lit) lit.emplace_back(lamp.name);
  }
  if (!device.has_power()) return "without power";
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
  return "in truth: " + join(readings, ", ");
}

/// An address alone would not tell the two kinds of network port apart.
std::string with_protocol(const std::string& address, const PortSpec& port) {
  if (port.kind == PortSpec::Kind::tcp) return address + " (raw TCP)";
  if (port.kind == PortSpec::Kind::rfc2217) return address + " (RFC 2217)";
  return printable(address);
}

}  // namespace

std::string greeting(const Scenario& scenario, World& world, const Addresses& addresses,
                     const RunOptions& options, const Console& console) {
  constexpr std::size_t max_devices_to_try = 3;
  std::vector<std::vector<std::string>> rows;
  std::string commands;
  const std::string control =
      options.control.address ? " --control " + for_shell(addresses.control) : "";
  if (scenario.drill) {
    commands = fmt::format(
        "  {0} gui{1}         # to take the drill, or to watch it\n"
        "  {0} ctl drill{1}   # the same, with no window\n\n",
        for_shell(options.program), control);
  }
  for (const DeviceSpec& device : scenario.world.devices) {
    // A PLC's memory may have set its port otherwise than its keys did.
    const LinkUnit& link = world.devices().at(rows.size()).controller().link();
    const std::string& address = addresses.ports.at(device.line);
    std::string press = device.machine == nullptr ? "" : device.machine->sample_press;
    if (!press.empty()) {
      if (scenario.world.devices.size() > 1) press = fmt::format("{}.{}", device.name, press);
      press = fmt::format("  {} ctl press {}{}\n", for_shell(options.program), for_shell(press),
                          control);
    }
    if (rows.size() < max_devices_to_try)
      commands += commands_to_try(device, link, address, options.program, press) + '\n';
    rows.push_back({device.name, with_protocol(address, scenario.lines.at(device.line).port),
                    fmt::format("{}, {}, {}", device.model->name, to_string(link.serial()),
                                device.model->advise(device.settings, link.station()).summary)});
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
                      "has its retained memory, which wins over the scenario's"});
  }
  const std::string title =
      scenario.title.empty() ? "" : console.paint(Ink::bold, printable(scenario.title)) + "\n\n";
  if (!options.command.empty()) return fmt::format("{}{}\n", title, tabulate(rows));

  return fmt::format(
      "{}{}\nPoint your host at a port, or try this in another terminal:\n\n{}  {} ctl "
      "status{}\n\nCtrl-C stops.\n\n",
      title, tabulate(rows), commands, for_shell(options.program), control);
}

std::string farewell(World& world, const Trace::Totals& totals) {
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

}  // namespace ttyplc::cli
