#include "devices/catalogue/catalogue.hpp"

#include "devices/cutter/cutter.hpp"
#include "devices/lift/lift.hpp"
#include "devices/melsec/a3sh.hpp"
#include "devices/omron/cpm2ah.hpp"

namespace ttyplc::catalogue {

const std::vector<Model>& models() {
  static const std::vector<Model> all{melsec::a3sh(), omron::cpm2ah()};
  return all;
}

const std::vector<MachineType>& machines() {
  static const std::vector<MachineType> all{lift::machine_type(), cutter::machine_type()};
  return all;
}

}  // namespace ttyplc::catalogue
