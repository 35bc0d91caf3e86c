#pragma once

#include <vector>

#include "sim/scenario/device_draft.hpp"
#include "sim/scenario/document.hpp"

namespace ttyplc {

/// Reads `port:` and `line:`, among the keys of a device or of a further port.
CableDraft read_cable(const Position& position, const std::vector<Entry>& keys, Problems& problems);

/// Gives the device its main endpoint, and one more for each entry of its `ports:`. Its model, its
/// settings and its main cable must have been read.
void read_endpoints(const std::vector<Entry>& keys, DeviceDraft& device, Problems& problems);

}  // namespace ttyplc
