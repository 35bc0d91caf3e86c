#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/engine/spec.hpp"
#include "sim/scenario/port_spec.hpp"
#include "sim/scenario/problems.hpp"

namespace ttyplc {

/// A value, and where the scenario has it.
template <class T>
struct Placed {
  T value;
  Position position;
};

/// Where the cable of one of a device's ports goes.
struct CableDraft {
  Position position;
  Placed<PortSpec> port;
  std::optional<Placed<std::string>> shares_line;  ///< from `line:`
};

/// A device as its own entry describes it. Lines are worked out after all devices have been read.
struct DeviceDraft : DeviceSpec {
  Position position;
  std::vector<CableDraft> cables;  ///< one for each endpoint
  std::optional<Placed<std::string>> retain;
  bool has_all_points = false;  ///< if so, a name that it lacks is really unknown
};

}  // namespace ttyplc
