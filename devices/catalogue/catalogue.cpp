#include "devices/catalogue/catalogue.hpp"

#include "devices/cutter/cutter.hpp"
#include "devices/gauge/gauge_line.hpp"
#include "devices/lift/lift.hpp"
#include "devices/melsec/models/a_series.hpp"
#include "devices/melsec/models/profiles.hpp"
#include "devices/omron/models/cpm_series.hpp"
#include "devices/omron/models/profiles.hpp"
#include "devices/parts/assembly.hpp"
#include "devices/sequencer/sequencer.hpp"

namespace ttyplc::catalogue {

const std::vector<Model>& models() {
  static const std::vector<Model> all{melsec::make_model(melsec::a3sh),
                                      omron::make_model(omron::cpm2ah), sequencer::model()};
  return all;
}

const std::vector<MachineType>& machines() {
  static const std::vector<MachineType> all{lift::machine_type(), cutter::machine_type(),
                                            gauge::machine_type()};
  return all;
}

const std::vector<PartType>& part_types() { return parts::types(); }
const std::vector<FaultType>& part_faults() { return parts::fault_types(); }
MachineType assemble(std::vector<PartSpec> parts) { return parts::assemble(std::move(parts)); }

}  // namespace ttyplc::catalogue
