#pragma once

#include <vector>

#include "devices/core/controller.hpp"
#include "devices/core/machine.hpp"

// The only way from the simulator to a particular PLC or machine.
namespace ttyplc::catalogue {

const std::vector<Model>& models();
const std::vector<MachineType>& machines();

}  // namespace ttyplc::catalogue
