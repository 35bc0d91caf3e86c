#pragma once

#include "devices/api/machine.hpp"

namespace ttyplc::gauge {

/// A station where a PC measures parts with a camera. It needs a ladder program, because it has no
/// built-in control logic.
MachineType machine_type();

}  // namespace ttyplc::gauge
