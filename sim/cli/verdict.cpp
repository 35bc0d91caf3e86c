#include "sim/cli/verdict.hpp"

#include "base/text.hpp"
#include "sim/play/drill_report.hpp"

namespace ttyplc::cli {

Verdict Verdict::of(const std::string& scenario, Simulation& simulation, Duration wall_time) {
  return {.scenario = scenario,
          .title = simulation.scenario().title,
          .failures = simulation.conclude(),
          .faults = simulation.fault_counts(),
          .drill = drill_summary(simulation),
          .wall_time = wall_time};
}

Verdict Verdict::of(const std::string& scenario, const std::vector<Problem>& problems) {
  Verdict verdict{scenario};
  for (const Problem& problem : problems) verdict.errors.push_back(problem.in(scenario));
  return verdict;
}

std::string Verdict::describe_failures() const {
  std::string text;
  for (const std::string& error : errors) text += error + '\n';
  for (const Failure& failure : failures) {
    // They failed at one moment, so the frames come once, at the end.
    text += failure.describe(scenario, &failure == &failures.back());
  }
  return text;
}

std::string Verdict::describe_faults() const {
  std::string text;
  for (const auto& [device, fault, fired] : faults) {
    if (fired > 0)
      text += fmt::format("  {}: {} fired {}\n", device, fault,
                          fired == 1 ? "once" : counted(fired, "time"));
  }
  return text;
}

std::string Verdict::warnings() const {
  std::string text;
  for (const auto& [device, fault, fired] : faults) {
    if (fired == 0)
      text += fmt::format("  warning: {}: {} never fired, so nothing was tried against it\n",
                          device, fault);
  }
  return text;
}

}  // namespace ttyplc::cli
