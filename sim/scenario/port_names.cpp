#include "sim/scenario/port_names.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace ttyplc {

std::vector<NamedPort> named_ports(const WorldSpec& world) {
  std::vector<NamedPort> ports;
  ports.reserve(world.devices.size());
  for (std::size_t index = 0; index < world.devices.size(); ++index) {
    const DeviceSpec& device = world.devices[index];
    for (std::size_t i = 0; i < device.endpoints.size(); ++i)
      ports.push_back({{index, i}, device.port_name(i).label(), device.lines[i]});
  }
  return ports;
}

std::string port_variable(std::string_view name) {
  std::string variable = "TTYPLC_PORT_" + upper(name);
  std::ranges::replace_if(variable, [](char c) { return c == '-' || c == '.'; }, '_');
  return variable;
}

}  // namespace ttyplc
