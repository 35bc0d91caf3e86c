#include "sim/scenario/ports_reader.hpp"

#include <string>

#include "base/text.hpp"
#include "sim/scenario/settings_reader.hpp"

namespace ttyplc {
namespace {

Placed<PortSpec> read_port(const Entry& entry, Problems& problems) {
  return {read_scalar(entry, parse_port, problems).value_or(PortSpec{}), entry.value_position()};
}

const EndpointType& main_endpoint_of(const Model& model, const Settings& settings) {
  if (model.main_port_key.empty()) return model.endpoints.front();
  return *find_named(model.endpoints, settings.get<std::string>(model.main_port_key));
}

/// Null, with a problem, if the device cannot have this entry under `ports:`.
const EndpointType* find_further_port(const Entry& entry, const DeviceDraft& device,
                                      Problems& problems) {
  const Model& model = *device.model;
  const EndpointType* main = device.endpoints.front().type;
  const EndpointType* type = find_named(model.endpoints, entry.name);
  if (type != nullptr && type != main) return type;

  std::vector<std::string> others = names_of(model.endpoints);
  std::erase(others, main->name);
  if (others.empty()) {
    problems.add(entry.position, "the {} has only one port. Set it with port:", model.name);
  } else if (type == main) {
    problems.add(entry.position,
                 "{} is the main port of {}. Set it with port:, and use ports: for {}", main->name,
                 device.name, one_of(others));
  } else {
    problems.add(entry.position, "no port called {} on the {}.{} ports: takes {}",
                 quote(entry.name), model.name, suggestion(entry.name, others), one_of(others));
  }
  return nullptr;
}

/// `rs232c: tcp:0`, or `rs232c: {port: "tcp:0", station: 3}`.
void read_further_port(const Entry& entry, DeviceDraft& device, Problems& problems) {
  const EndpointType* type = find_further_port(entry, device, problems);
  if (type == nullptr) return;
  if (entry.value->kind == Node::Kind::scalar) {
    device.endpoints.push_back({type, Settings(type->parameters)});
    device.cables.push_back({entry.position, read_port(entry, problems)});
    return;
  }
  const std::vector<Entry>& keys = entries_of(entry, "{port: pty, station: 1}", problems);
  const std::string where = fmt::format("port {}.{}", device.name, type->name);
  device.endpoints.push_back(
      {type, read_settings(keys, type->parameters, {"port", "line"}, where, problems)});
  device.cables.push_back(read_cable(entry.position, keys, problems));
}

}  // namespace

CableDraft read_cable(const Position& position, const std::vector<Entry>& keys,
                      Problems& problems) {
  CableDraft cable{position};
  const Entry* port = find_named(keys, "port");
  if (port != nullptr) cable.port = read_port(*port, problems);
  const Entry* line = find_named(keys, "line");
  if (line == nullptr) return cable;

  if (const auto* other = scalar_of(*line, problems))
    cable.shares_line = {*other, line->value_position()};
  if (port != nullptr) {
    problems.add(line->position,
                 "a device that shares a line has no port of its own. Remove port: or line:");
  }
  return cable;
}

void read_endpoints(const std::vector<Entry>& keys, DeviceDraft& device, Problems& problems) {
  device.endpoints = {{&main_endpoint_of(*device.model, device.settings), device.settings}};
  const Entry* ports = find_named(keys, "ports");
  if (ports == nullptr) return;

  const std::string example = fmt::format("{{{}: pty}}", device.model->endpoints.back().name);
  for (const Entry& entry : entries_of(*ports, example, problems))
    read_further_port(entry, device, problems);
  if (device.model->check == nullptr) return;
  if (const auto good = device.model->check(device); !good)
    problems.add(ports->position, "{}", good.error());
}

}  // namespace ttyplc
