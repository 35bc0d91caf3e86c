#include "devices/catalogue/catalogue.hpp"

#include "devices/lift/lift.hpp"
#include "devices/melsec/a3sh.hpp"

namespace ttyplc::catalogue {

const std::vector<Model>& models() {
  static const std::vector<Model> all{melsec::a3sh()};
  return all;
}

const std::vector<MachineType>& machines() {
  static const std::vector<MachineType> all{lift::machine_type()};
  return all;
}

}  // namespace ttyplc::catalogue
