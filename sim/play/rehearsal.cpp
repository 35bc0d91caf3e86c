#include "sim/play/rehearsal.hpp"

namespace ttyplc {

std::vector<RehearsalCase> rehearsal_cases(const Scenario& scenario) {
  std::vector<RehearsalCase> all;
  if (!scenario.drill) return all;
  const Drill& drill = *scenario.drill;
  for (std::size_t i = 0; i < drill.rehearsals.size(); ++i) {
    for (std::size_t k = 0; k < drill.faults.size(); ++k) {
      const Drill::FaultOption& option = drill.faults[k];
      if (drill.rehearsals[i].diagnosis.value_or(option.diagnosis) != option.diagnosis) continue;
      all.push_back(
          {fmt::format("{}: {}", option.inject.fault.describe(), drill.rehearsals[i].name), i, k});
    }
  }
  return all;
}

Scenario scenario_for(Scenario scenario, const RehearsalCase& which) {
  if (!scenario.drill) return scenario;
  Drill& drill = *scenario.drill;
  const Drill::Rehearsal& rehearsal = drill.rehearsals.at(which.rehearsal);
  drill.faults = {drill.faults.at(which.fault_index)};
  drill.expected = rehearsal.ending;
  drill.position = rehearsal.position;
  std::vector<Action>& steps = scenario.script.steps;
  steps = rehearsal.steps;
  steps.insert(steps.begin(), {action::Trainee{}, rehearsal.position, "trainee: begin"});
  scenario.retains.clear();  // a rehearsal neither loads nor saves retained memory
  return scenario;
}

}  // namespace ttyplc
