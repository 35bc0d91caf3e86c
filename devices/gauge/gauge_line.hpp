#pragma once

#include "devices/api/machine.hpp"

namespace ttyplc::gauge {

/// A station where a PC measures parts by camera. It has no control logic: a program runs it.
MachineType machine_type();

}  // namespace ttyplc::gauge
