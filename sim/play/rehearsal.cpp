#include "sim/play/rehearsal.hpp"

namespace ttyplc {

std::vector<Rehearsing> rehearsals_of(const Scenario& scenario) {
  std::vector<Rehearsing> all;
  if (!scenario.drill) return all;
  const Drill& drill = *scenario.drill;
  for (std::size_t i = 0; i < drill.rehearsals.size(); ++i) {
    for (std::size_t k = 0; k < drill.troubles.size(); ++k) {
      const Drill::Trouble& trouble = drill.troubles[k];
      if (drill.rehearsals[i].diagnosis.value_or(trouble.diagnosis) != trouble.diagnosis) continue;
      all.push_back(
          {fmt::format("{}: {}", trouble.inject.fault.describe(), drill.rehearsals[i].name), i, k});
    }
  }
  return all;
}

Scenario staged(Scenario scenario, const Rehearsing& which) {
  if (!scenario.drill) return scenario;
  Drill& drill = *scenario.drill;
  const Drill::Rehearsal& rehearsal = drill.rehearsals.at(which.rehearsal);
  drill.troubles = {drill.troubles.at(which.trouble)};
  drill.expected = rehearsal.ending;
  drill.position = rehearsal.position;
  std::vector<Action>& steps = scenario.script.steps;
  steps = rehearsal.steps;
  steps.insert(steps.begin(), {action::Trainee{}, rehearsal.position, "trainee: begin"});
  scenario.retains.clear();  // a rehearsal neither loads nor saves retained memory
  return scenario;
}

}  // namespace ttyplc
