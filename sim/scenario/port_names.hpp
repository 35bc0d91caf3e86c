#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "sim/engine/spec.hpp"

// The names by which users refer to ports: in --port, in the ready file, in the text before a run,
// in the control API's status, and in the environment of the command under test.
namespace ttyplc {

struct NamedPort : PortIndex {
  std::string name;      ///< "plc", or "plc.rs232c"
  std::size_t line = 0;  ///< devices that share a cable have the same line
};

/// Every port of every device, in the scenario's order. The first is the default port.
std::vector<NamedPort> named_ports(const WorldSpec& world);

/// The environment variable that holds a port's address: TTYPLC_PORT_LINE_1 for "line-1".
std::string port_variable(std::string_view name);

}  // namespace ttyplc
