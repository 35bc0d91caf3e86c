#include "sim/report/verdict.hpp"

#include "base/text.hpp"
#include "base/wall_clock.hpp"
#include "sim/report/drill_report.hpp"

namespace ttyplc::report {

Verdict Verdict::of(const std::string& scenario, Simulation& simulation, Duration wall_time) {
  return {.scenario = scenario,
          .title = simulation.scenario().title,
          .failures = simulation.conclude(),
          .faults = simulation.fault_counts(),
          .steps_done = simulation.script_runner().steps_done(),
          .end_time = simulation.now(),
          .wall_time = wall_time,
          .drill_summary = report::drill_summary(simulation),
          .drill_html = drill_report(simulation, "", local_time())};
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
    // All failures happened at the same moment, so the latest frames are shown only once.
    text += failure.describe(scenario, &failure == &failures.back());
  }
  return text;
}

std::string Verdict::describe_drill() const {
  return drill_summary.empty() ? "" : fmt::format("  drill: {}\n", drill_summary);
}

std::string Verdict::describe_fired_faults() const {
  std::string text;
  for (const auto& [device, fault, fired] : faults) {
    if (fired > 0)
      text += fmt::format("  {}: {} fired {}\n", device, fault,
                          fired == 1 ? "once" : counted(fired, "time"));
  }
  return text;
}

std::string Verdict::describe_unfired_faults() const {
  std::string text;
  for (const auto& [device, fault, fired] : faults) {
    if (fired == 0)
      text += fmt::format("  warning: {}: {} never fired, so this run did not test it\n", device,
                          fault);
  }
  return text;
}

}  // namespace ttyplc::report
