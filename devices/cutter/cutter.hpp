#pragma once

#include "devices/api/machine.hpp"

namespace ttyplc::cutter {

/// The metallographic cutter.
MachineType machine_type();

}  // namespace ttyplc::cutter
