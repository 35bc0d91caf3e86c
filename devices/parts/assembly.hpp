#pragma once

#include <vector>

#include "devices/api/machine.hpp"
#include "devices/api/part_type.hpp"

namespace ttyplc::parts {

const std::vector<PartType>& types();
/// Every fault that some kind of part can have. Here its `part` takes any name.
const std::vector<FaultType>& fault_types();
/// The machine that these parts make. It has no control logic.
MachineType assemble(std::vector<PartSpec> specs);

}  // namespace ttyplc::parts
