#include "sim/runtime/test_run.hpp"

#include <algorithm>

#include "base/user_error.hpp"
#include "base/wall_clock.hpp"
#include "sim/runtime/retain_files.hpp"
#include "sim/runtime/scaled_clock.hpp"

namespace ttyplc::runtime {
namespace {

/// Returns false if it was interrupted.
bool play_until(Simulation& simulation, Instant end, const KeepGoing& keep_going) {
  // A slice is a few milliseconds of work, whatever the number of devices.
  const Duration slice = Duration{60s} / std::ssize(simulation.scenario().world.devices);
  while (!simulation.is_over() && simulation.now() < end) {
    simulation.advance_to(std::min(simulation.now() + slice, end));
    if (!keep_going(simulation)) return false;
  }
  return true;
}

/// A run that passed only because nothing happened in it must not count as a pass.
void skip_if_nothing_was_tested(report::Verdict& verdict, const TestSpec& spec,
                                const Simulation& simulation) {
  const Script& script = spec.scenario.script;
  if (!spec.end && script.steps.empty() && !script.events.empty()) {
    verdict.skip_reason = "with no steps, no time passes: run it with a host, or give --duration";
    verdict.faults.clear();
  }
  if (const DrillRunner* drill = simulation.drill_runner();
      drill != nullptr && !drill->record().ending)
    verdict.skip_reason = "nobody begins its drill: give it rehearsals, or the step trainee: begin";
}

}  // namespace

report::Verdict run_test(TestSpec spec, report::JournalFile& journal, const KeepGoing& keep_going) {
  const WallTime start = WallClock::now();
  RetainFiles retain_files(spec.scenario);
  JournalHistory history;
  journal.follow(spec.scenario, history);
  Simulation simulation(spec.scenario, {.ends_with_steps = !spec.end}, history);
  const bool has_finished = play_until(simulation, spec.end.value_or(latest_end), keep_going);

  auto verdict = report::Verdict::of(spec.name, simulation, WallClock::now() - start);
  if (!has_finished)
    verdict.failures.insert(verdict.failures.begin(),
                            simulation.script_runner().completed({"the test was interrupted"}, {}));
  if (verdict.has_passed()) skip_if_nothing_was_tested(verdict, spec, simulation);
  journal.flush();
  value_of("retain", retain_files.save(simulation.world()));
  return verdict;
}

}  // namespace ttyplc::runtime
