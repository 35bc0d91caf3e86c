#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "devices/api/settings.hpp"

namespace ttyplc {

/// Describes a kind of fault, for scenarios and for `ttyplc list`.
struct FaultType {
  std::string_view name;
  std::string_view help;
  Parameters parameters;
};

/// An active fault.
struct Fault {
  const FaultType* type = nullptr;
  Settings settings;
};

/// One row of a machine's fault table: the fault's description, and its effect on the mechanics.
template <class Defects>
struct MachineFault {
  FaultType type;
  void (*cause)(Defects& defects, const Settings& settings);
};

template <class Defects>
std::vector<FaultType> types_of(const std::vector<MachineFault<Defects>>& table) {
  std::vector<FaultType> types;
  types.reserve(table.size());
  for (const auto& row : table) types.push_back(row.type);
  return types;
}

/// The combined effect of these faults on a healthy machine.
template <class Defects>
Defects defects_from(std::span<const Fault> faults,
                     const std::vector<MachineFault<Defects>>& table) {
  Defects defects;
  for (const Fault& fault : faults) {
    for (const auto& row : table) {
      if (row.type.name == fault.type->name) row.cause(defects, fault.settings);
    }
  }
  return defects;
}

}  // namespace ttyplc
