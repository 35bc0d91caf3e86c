#pragma once

#include <string>

#include "sim/scenario/scenario.hpp"

namespace ttyplc {

/// One test case: a rehearsal of a drill, with one of the drill's faults.
struct Rehearsing {
  std::string name;
  std::size_t rehearsal = 0;
  std::size_t trouble = 0;
};

std::vector<Rehearsing> rehearsals_of(const Scenario& scenario);
/// The scenario for that case. It has only that fault, and the rehearsal's steps replace its own.
Scenario staged(Scenario scenario, const Rehearsing& which);

}  // namespace ttyplc
