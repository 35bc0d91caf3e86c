#pragma once

#include <vector>

#include "devices/api/machine.hpp"
#include "devices/api/part_type.hpp"

namespace ttyplc::parts {

const std::vector<PartType>& types();
/// The faults of all kinds of part. In this list, the `part` key accepts any name.
const std::vector<FaultType>& fault_types();
/// Builds a machine from these parts. The machine has no control logic.
MachineType assemble(std::vector<PartSpec> specs);

}  // namespace ttyplc::parts
