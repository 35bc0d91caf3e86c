#pragma once

#include <string>

#include "sim/scenario/scenario.hpp"

namespace ttyplc {

/// One test case: a rehearsal of a drill, with one of the drill's faults.
struct RehearsalCase {
  std::string name;
  std::size_t rehearsal = 0;
  std::size_t fault_index = 0;
};

std::vector<RehearsalCase> rehearsal_cases(const Scenario& scenario);
/// The scenario for that case. It has only that fault, and the rehearsal's steps replace its own.
Scenario scenario_for(Scenario scenario, const RehearsalCase& which);

}  // namespace ttyplc
