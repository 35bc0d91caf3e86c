#pragma once

#include <string>
#include <vector>

#include "sim/scenario/port_names.hpp"

namespace ttyplc::report {

struct PortAddress : NamedPort {
  std::string address;  ///< what a host opens: a path, or HOST:PORT
};

/// Where a run can be reached.
struct Addresses {
  std::vector<PortAddress> ports;  ///< in the order of named_ports()
  std::string control;             ///< empty if there is no control API
};

/// The text of the `--ready` file.
std::string to_ready_json(const Addresses& addresses);

}  // namespace ttyplc::report
