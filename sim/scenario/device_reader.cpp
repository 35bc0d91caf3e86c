#include "sim/scenario/device_reader.hpp"

#include <algorithm>

#include "devices/catalogue/catalogue.hpp"
#include "devices/core/text.hpp"
#include "sim/scenario/point_reader.hpp"

namespace ttyplc {
namespace {

/// The row of the catalogue that an entry names.
template <class Rows>
auto look_up(const Entry& entry, const Rows& rows, std::string_view noun, Problems& problems) {
  const std::string* name = scalar_of(entry, problems);
  const auto* row = name == nullptr ? nullptr : find_named(rows, trim(*name));
  if (name != nullptr && row == nullptr) {
    problems.add(entry.value_position(), "no {0} called {1}.{2} `ttyplc list {0}s` shows them all",
                 noun, quote(*name), suggestion(*name, names_of(rows)));
  }
  return row;
}

/// Reads the keys that are parameters, and rejects any that are not among the `others` either.
Settings read_settings(const std::vector<Entry>& entries, const Parameters& parameters,
                       std::vector<std::string> others, std::string_view where,
                       Problems& problems) {
  Settings settings(parameters);
  std::vector<std::string> known = std::move(others);
  for (const Parameter& parameter : parameters) known.emplace_back(parameter.name);
  for (const Entry& entry : entries) {
    if (std::ranges::count(known, lower(entry.name)) == 0)
      reject_key(entry, where, known, problems);
    const Parameter* parameter = find_named(parameters, entry.name);
    const std::string* text = parameter == nullptr ? nullptr : scalar_of(entry, problems);
    if (text == nullptr) continue;
    if (const auto done = settings.set(*parameter, *text); !done) {
      problems.add(entry.value_position(), "{}", done.error());
    }
  }
  return settings;
}

/// Gives the words whose terminals the machine drives.
std::vector<Word> wire_machine(Position position, DeviceDraft& device, Problems& problems) {
  const MachineType& type = *device.machine;
  if (type.model != device.model->name) {
    problems.add(position, "the {} is wired for model: {}", type.name, type.model);
    return {};
  }
  Wiring wiring = device.new_wiring();
  if (const auto machine = type.build(device.machine_settings, wiring, Random(0, "")); !machine) {
    problems.add(position, "{}", machine.error());
  }
  device.tags = wiring.tags();
  const auto clash = std::ranges::find_if(
      device.tags, [](const Tag& tag) { return !tag.address.reserved_for.empty(); });
  if (clash != device.tags.end()) {
    problems.add(position, "the {} needs {} for {}, and that belongs to {}. Move it", type.name,
                 clash->address.name, clash->name, clash->address.reserved_for);
  }
  return wiring.inputs();
}

/// `machine: lift`, or `machine: {type: lift, …}`.
std::vector<Word> read_machine(const Entry& entry, DeviceDraft& device, Problems& problems) {
  const std::vector<Entry>& keys = entry.value->entries;
  const Entry* type = entry.value->kind == Node::Kind::map ? find_named(keys, "type") : &entry;
  if (type == nullptr) {
    problems.add(entry.value_position(), "the machine needs a type, as in {{type: lift}}");
    return {};
  }
  device.machine = look_up(*type, catalogue::machines(), "machine", problems);
  if (device.machine == nullptr) return {};
  device.machine_settings = read_settings(keys, device.machine->parameters, {"type"},
                                          fmt::format("the {}", device.machine->name), problems);
  return wire_machine(entry.value_position(), device, problems);
}

Result<std::string> parse_path(std::string_view text) {
  if (trim(text).empty() || printable(text) != text)
    return failure("{} is not a file's name", quote(text));
  return std::string(text);
}

void read_connection(const std::vector<Entry>& keys, DeviceDraft& device, Problems& problems) {
  const Entry* port = find_named(keys, "port");
  if (port != nullptr) {
    device.port = {read_scalar(*port, parse_port, problems).value_or(PortSpec{}),
                   port->value_position()};
  }
  const Entry* line = find_named(keys, "line");
  if (line == nullptr) return;
  if (const auto* other = scalar_of(*line, problems))
    device.shares_line = {*other, line->value_position()};
  if (port != nullptr) {
    problems.add(line->position,
                 "a device that shares a line has no port of its own. Remove port: or line:");
  }
}

}  // namespace

DeviceDraft read_device(const Entry& entry, Problems& problems) {
  DeviceDraft device;
  device.name = printable(entry.name);
  device.position = entry.position;
  if (!is_plain_name(entry.name, "_-")) {
    problems.add(entry.position, "{} cannot name a device. Use up to 64 letters, digits, _ and -",
                 quote(entry.name));
  }

  const std::vector<Entry>& keys =
      entries_of(entry, "{model: a3sh}, indented under the device's name", problems);
  if (entry.value->kind == Node::Kind::scalar) return device;
  read_connection(keys, device, problems);
  const Entry* model = find_named(keys, "model");
  if (model == nullptr) {
    problems.add(entry.position, "{} needs a model. Add model: {}", device.name,
                 one_of(names_of(catalogue::models())));
    return device;
  }
  device.model = look_up(*model, catalogue::models(), "model", problems);
  if (device.model == nullptr) return device;

  device.settings = read_settings(keys, device.model->parameters,
                                  {"model", "machine", "port", "line", "memory", "tags", "retain"},
                                  fmt::format("device {}", device.name), problems);
  if (const auto* retain = find_named(keys, "retain")) {
    if (const auto path = read_scalar(*retain, parse_path, problems))
      device.retain = {*path, retain->value_position()};
  }
  const std::size_t problems_before = problems.count();
  std::vector<Word> driven;
  if (const auto* machine = find_named(keys, "machine"))
    driven = read_machine(*machine, device, problems);
  if (const auto* tags = find_named(keys, "tags")) read_tags(*tags, device, problems);
  device.has_all_points = problems.count() == problems_before;
  if (const auto* memory = find_named(keys, "memory"))
    read_memory(*memory, driven, device, problems);
  return device;
}

}  // namespace ttyplc
