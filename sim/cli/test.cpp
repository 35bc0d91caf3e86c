#include <algorithm>

#include "base/files.hpp"
#include "base/text.hpp"
#include "base/user_error.hpp"
#include "base/wall_clock.hpp"
#include "sim/cli/console.hpp"
#include "sim/cli/folders.hpp"
#include "sim/cli/pace.hpp"
#include "sim/cli/records.hpp"
#include "sim/cli/verbs.hpp"
#include "sim/cli/verdict.hpp"
#include "sim/io/linux/signals.hpp"
#include "sim/play/rehearsal.hpp"

namespace ttyplc::cli {
namespace {

constexpr Duration progress_interval = 2s;

void show_progress(const std::string& name, const Simulation& simulation) {
  const std::vector<Action>& steps = simulation.scenario().script.steps;
  const std::size_t step = simulation.script_runner().steps_done();
  const std::chrono::hh_mm_ss time(simulation.now().time_since_epoch());
  fmt::print(stderr, "      {}: at {}:{:02}:{:02}{}\n", printable(name), time.hours().count(),
             time.minutes().count(), time.seconds().count(),
             step == steps.size() ? ""
                                  : fmt::format(", in step {} of {} ({})", step + 1, steps.size(),
                                                steps[step].text));
}

class Tester {
 public:
  explicit Tester(const TestOptions& options)
      : options_(options),
        end_(end_from(options.report)),
        journal_(options.report.journal, JournalFile::Pipe::waited_for) {}

  Exit test_all(const std::vector<std::string>& names) {
    for (const std::string& name : names) test_file(name);
    const auto failed =
        std::ssize(verdicts_) - std::ranges::count_if(verdicts_, &Verdict::has_passed);
    const auto skipped = std::ranges::count_if(
        verdicts_, [](const Verdict& each) { return !each.skipped_for.empty(); });
    fmt::print("\n{} passed, {} failed{}.\n", std::ssize(verdicts_) - failed - skipped, failed,
               skipped == 0 ? "" : fmt::format(", {} skipped", skipped));
    if (const auto& path = options_.report.junit)
      value_of("--junit", write_whole(*path, to_junit(verdicts_)));
    if (!journal_.trouble().empty()) throw UserError("{}", journal_.trouble());

    if (std::ranges::any_of(verdicts_, [](const Verdict& each) { return !each.errors.empty(); }))
      return Exit::bad_input;
    return failed == 0 ? Exit::ok : Exit::failed;
  }

 private:
  void test_file(const std::string& name) {
    Loaded scenario = load_scenario(name);
    if (!scenario) {
      report(Verdict::of(name, scenario.error()));
      return;
    }
    if (const auto& seed = options_.report.seed)
      scenario->world.seed = value_of("--seed", parse_seed(*seed));
    const std::vector<RehearsalCase> rehearsals = rehearsal_cases(*scenario);
    if (rehearsals.empty() || !scenario->script.steps.empty()) report(test_one(name, *scenario));
    for (const RehearsalCase& rehearsal : rehearsals) {
      Verdict verdict = test_one(name, scenario_for(*scenario, rehearsal));
      verdict.title = rehearsal.name;
      report(std::move(verdict));
    }
  }

  Verdict test_one(const std::string& name, Scenario scenario) {
    if (is_interrupted_) return {.scenario = name, .skipped_for = "the test was interrupted"};
    try {
      check_outputs(options_.report, {}, name, &scenario);
      return play(name, scenario);
    } catch (const UserError& error) {
      return Verdict::of(name, {{{}, error.what()}});
    }
  }

  void report(Verdict verdict) {
    print(verdicts_.emplace_back(std::move(verdict)));
    summary_.clear();
  }

  Verdict play(const std::string& name, Scenario& scenario) {
    const WallTime start = WallClock::now();
    RetainFiles retain_files(scenario);
    JournalHistory history;
    journal_.follow(scenario, history);
    Simulation simulation(scenario, {.ends_with_steps = !end_}, history);

    // A slice is a few milliseconds of work, whatever the number of devices.
    const Duration slice = Duration{60s} / std::ssize(scenario.world.devices);
    WallTime next_progress = start + progress_interval;
    const Instant end = end_.value_or(Pace::latest_end);
    while (!simulation.is_over() && !is_interrupted_ && simulation.now() < end) {
      simulation.advance_to(std::min(simulation.now() + slice, end));
      is_interrupted_ = signals_.take().has_value();
      if (simulation.is_over() || WallClock::now() < next_progress) continue;
      show_progress(name, simulation);
      next_progress = WallClock::now() + progress_interval;
    }

    Verdict verdict = Verdict::of(name, simulation, WallClock::now() - start);
    if (is_interrupted_)
      verdict.failures.insert(verdict.failures.begin(), simulation.script_runner().completed(
                                                            {"the test was interrupted"}, {}));
    if (verdict.has_passed() && !end_ && scenario.script.steps.empty() &&
        !scenario.script.events.empty()) {
      verdict.skipped_for = "with no steps, no time passes: run it with a host, or give --duration";
      verdict.faults.clear();
    }
    if (const DrillRunner* drill_runner = simulation.drill_runner()) {
      const bool has_ended = drill_runner->record().ending.has_value();
      if (!has_ended && verdict.has_passed())
        verdict.skipped_for =
            "nobody begins its drill: give it rehearsals, or the step trainee: begin";
      if (has_ended && !std::exchange(has_drill_report_, true))
        value_of("drill", save_drill_report(options_.report, simulation));
    }
    journal_.flush();
    value_of("retain", retain_files.save(simulation.world()));
    summary_ =
        fmt::format("  ({}, {:.3f} s)", counted(simulation.script_runner().steps_done(), "step"),
                    in_seconds(simulation.now().time_since_epoch()));
    return verdict;
  }

  void print(const Verdict& verdict) const {
    if (!verdict.skipped_for.empty()) {
      fmt::print("skip  {}: {}\n", printable(verdict.scenario), verdict.skipped_for);
      return;
    }
    const bool is_bad_input = !verdict.errors.empty();
    const std::string mark =
        verdict.has_passed() ? "ok  "
                             : paint_for(STDOUT_FILENO, Ink::red, is_bad_input ? "BAD " : "FAIL");
    fmt::print("{}  {}{}{}{}\n{}{}", mark, printable(verdict.scenario),
               verdict.title.empty() ? "" : ": ", printable(verdict.title), summary_,
               verdict.drill.empty() ? verdict.describe_faults() : verdict.describe_drill(),
               verdict.warnings());
    static_cast<void>(std::fflush(stdout));
    fmt::print(stderr, "{}", verdict.describe_failures());
  }

  const TestOptions& options_;
  std::optional<Instant> end_;
  io::Signals signals_{false};
  JournalFile journal_;
  std::vector<Verdict> verdicts_;
  std::string summary_;  ///< of the latest
  bool is_interrupted_ = false;
  bool has_drill_report_ = false;
};

}  // namespace

Exit test(const TestOptions& options) {
  const std::vector<std::string> names = expand_folders(options.scenarios);
  for (const std::string& name : names) check_outputs(options.report, {}, name, nullptr);
  return Tester(options).test_all(names);
}

}  // namespace ttyplc::cli
