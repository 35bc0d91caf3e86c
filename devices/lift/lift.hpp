#pragma once

#include "devices/api/machine.hpp"

namespace ttyplc::lift {

/// The ten-stock road-surface lift.
MachineType machine_type();

}  // namespace ttyplc::lift
