#pragma once

#include "devices/core/machine.hpp"

namespace ttyplc::cutter {

/// The metallographic cutter.
MachineType machine_type();

}  // namespace ttyplc::cutter
