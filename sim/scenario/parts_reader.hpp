#pragma once

#include <memory>

#include "sim/engine/spec.hpp"
#include "sim/scenario/document.hpp"

namespace ttyplc {

/// Builds the machine from a `parts:` section. Returns null if the section has errors.
std::shared_ptr<const MachineType> read_parts(const Entry& section, const DeviceSpec& device,
                                              Problems& problems);

}  // namespace ttyplc
