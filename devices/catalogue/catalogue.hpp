#pragma once

#include <vector>

#include "devices/api/machine.hpp"
#include "devices/api/model.hpp"
#include "devices/api/part_type.hpp"

// The lists of PLC models and machines. The simulator finds a specific model or machine only here.
namespace ttyplc::catalogue {

const std::vector<Model>& models();
const std::vector<MachineType>& machines();

const std::vector<PartType>& part_types();
const std::vector<FaultType>& part_faults();
MachineType assemble(std::vector<PartSpec> parts);

}  // namespace ttyplc::catalogue
