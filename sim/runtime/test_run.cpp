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
  // A long program can make even a short slice slow, so the wall clock decides when to ask.
  constexpr Duration ask_interval = 5ms;
  const Duration slice = Duration{100ms} / std::ssize(simulation.scenario().world.devices);
  WallTime next_ask;
  while (!simulation.is_over() && simulation.now() < end) {
    simulation.advance_to(std::min(simulation.now() + slice, end));
    const WallTime now = WallClock::now();
    if (now < next_ask) continue;
    if (!keep_going(simulation)) return false;
    next_ask = now + ask_interval;
  }
  return true;
}

/// A run that passed only because nothing happened in it must not count as a pass.
void skip_if_nothing_was_tested(report::Verdict& verdict, const TestSpec& spec,
                                Simulation& simulation) {
  const Script& script = spec.scenario.script;
  const bool needs_time = !script.events.empty() || script.expects_anything();
  if (!spec.end && script.steps.empty() && needs_time) {
    verdict.skip_reason = "with no steps, no time passes: run it with a host, or give --duration";
    verdict.faults.clear();
    verdict.doubts = simulation.world().unexpected_stops();
  }
  if (const DrillRunner* drill = simulation.drill_runner();
      drill != nullptr && !drill->record().ending) {
    verdict.skip_reason = "nobody begins its drill: give it rehearsals, or the step trainee: begin";
  }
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
