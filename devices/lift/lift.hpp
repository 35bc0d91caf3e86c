#pragma once

#include "devices/core/machine.hpp"

namespace ttyplc::lift {

/// The ten-stock road-surface lift.
MachineType machine_type();

}  // namespace ttyplc::lift
