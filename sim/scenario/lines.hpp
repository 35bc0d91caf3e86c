#pragma once

#include <string>
#include <vector>

#include "sim/scenario/device_draft.hpp"

namespace ttyplc {

/// A line's port, and the name that it goes by: "plc", or "plc.rs232c".
struct LineSpec {
  std::string owner;
  PortSpec port;
};

/// Works out which ports share a line, checks that they can, and fills in each device's `lines`.
/// A device whose `line:` leads nowhere gets fewer lines than it has endpoints.
std::vector<LineSpec> connect_lines(std::vector<DeviceDraft>& devices, Problems& problems);

}  // namespace ttyplc
