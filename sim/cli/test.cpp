#include <unistd.h>

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "base/user_error.hpp"
#include "base/wall_clock.hpp"
#include "sim/cli/options.hpp"
#include "sim/cli/verbs.hpp"
#include "sim/io/linux/signals.hpp"
#include "sim/play/rehearsal.hpp"
#include "sim/report/output.hpp"
#include "sim/runtime/test_run.hpp"
#include "sim/scenario/scenario_files.hpp"

namespace ttyplc::cli {
namespace {

using report::Verdict;

constexpr Duration progress_interval = 2s;
constexpr const char* interrupted = "the test was interrupted";

void print_progress(const std::string& name, const Simulation& simulation) {
  const std::vector<Action>& steps = simulation.scenario().script.steps;
  const std::size_t step = simulation.script_runner().steps_done();
  const std::chrono::hh_mm_ss time(simulation.now().time_since_epoch());
  report::print_to_stderr(
      fmt::format("      {}: at {}:{:02}:{:02}{}\n", printable(name), time.hours().count(),
                  time.minutes().count(), time.seconds().count(),
                  step == steps.size() ? ""
                                       : fmt::format(", in step {} of {} ({})", step + 1,
                                                     steps.size(), printable(steps[step].text))));
}

void print_verdict(const Verdict& verdict) {
  if (verdict.is_skipped()) {
    report::print_to_stdout(fmt::format("skip  {}: {}\n{}", printable(verdict.scenario),
                                        verdict.skip_reason, verdict.describe_doubts()));
    return;
  }
  const bool has_run = verdict.errors.empty();
  const std::string mark =
      verdict.has_passed()
          ? "ok  "
          : report::styled_for(STDOUT_FILENO, report::Style::red, has_run ? "FAIL" : "BAD ");
  const std::string length = fmt::format("  ({}, {:.3f} s)", counted(verdict.steps_done, "step"),
                                         in_seconds(verdict.end_time.time_since_epoch()));
  report::print_to_stdout(fmt::format(
      "{}  {}{}{}{}\n{}{}", mark, printable(verdict.scenario), verdict.title.empty() ? "" : ": ",
      printable(verdict.title), has_run ? length : "",
      verdict.drill_summary.empty() ? verdict.describe_fired_faults() : verdict.describe_drill(),
      verdict.describe_doubts()));
  report::print_to_stderr(verdict.describe_failures());
}

/// Tests one scenario after another, and collects their verdicts.
class Tester {
 public:
  Tester(const ReportOptions& options, report::ReportFiles& files)
      : options_(options),
        files_(files),
        end_(end_from(options)),
        injections_(injections_from(options)),
        journal_(files.journal, report::JournalFile::SlowReader::wait) {}

  void test_file(const ScenarioName& file) {
    const std::string& name = file.name;
    if (is_interrupted_ || !file.skip_reason.empty()) {
      add({.scenario = name, .skip_reason = is_interrupted_ ? interrupted : file.skip_reason});
      return;
    }
    Loaded scenario = load_and_warn(name, injections_);
    if (!scenario) {
      add(Verdict::of(name, scenario.error()));
      return;
    }
    apply_seed(options_, *scenario);
    const std::vector<RehearsalCase> rehearsals = rehearsal_cases(*scenario);
    if (rehearsals.empty() || !scenario->script.steps.empty()) add(test_one(name, *scenario));
    for (const RehearsalCase& rehearsal : rehearsals) {
      Verdict verdict = test_one(name, scenario_for(*scenario, rehearsal));
      verdict.title = rehearsal.name;
      add(std::move(verdict));
    }
  }

  Exit finish() {
    const auto failed =
        std::ssize(verdicts_) - std::ranges::count_if(verdicts_, &Verdict::has_passed);
    const auto skipped = std::ranges::count_if(verdicts_, &Verdict::is_skipped);
    report::print_to_stdout(fmt::format("\n{} passed, {} failed{}.\n",
                                        std::ssize(verdicts_) - failed - skipped, failed,
                                        skipped == 0 ? "" : fmt::format(", {} skipped", skipped)));
    if (!journal_.error().empty()) {
      print_error(journal_.error());
      verdicts_.push_back({.scenario = "--journal", .file_errors = {journal_.error()}});
    }
    throw_if_failed(files_.write_junit(verdicts_));

    if (std::ranges::any_of(verdicts_, &Verdict::has_error)) return Exit::bad_input;
    return failed == 0 ? Exit::ok : Exit::failed;
  }

 private:
  Verdict test_one(const std::string& name, Scenario scenario) {
    if (is_interrupted_) return {.scenario = name, .skip_reason = interrupted};
    try {
      files_.check(name, &scenario);
      next_progress_ = WallClock::now() + progress_interval;
      Verdict verdict = runtime::run_test(
          {name, std::move(scenario), end_}, journal_,
          [&](const Simulation& simulation) { return keep_going(name, simulation); });
      // There is one report file, and the first drill that ends gets it.
      if (verdict.drill_html && !std::exchange(has_drill_report_, true))
        value_of("drill", files_.write_drill_report(verdict));
      return verdict;
    } catch (const UserError& error) {
      return Verdict::of_error(name, error.what());
    }
  }

  bool keep_going(const std::string& name, const Simulation& simulation) {
    is_interrupted_ = signals_.take().has_value();
    if (!simulation.is_over() && WallClock::now() >= next_progress_) {
      print_progress(name, simulation);
      next_progress_ = WallClock::now() + progress_interval;
    }
    return !is_interrupted_;
  }

  void add(Verdict verdict) { print_verdict(verdicts_.emplace_back(std::move(verdict))); }

  const ReportOptions& options_;
  report::ReportFiles& files_;
  std::optional<Instant> end_;
  std::vector<NodePtr> injections_;
  io::Signals signals_{false};
  report::JournalFile journal_;
  std::vector<Verdict> verdicts_;
  WallTime next_progress_;
  bool is_interrupted_ = false;
  bool has_drill_report_ = false;
};

}  // namespace

Exit test(const TestOptions& options) {
  report::ReportFiles files = files_from(options.report);
  return with_junit(files, join(options.scenarios, " "), [&] {
    const std::vector<ScenarioName> scenarios = expand_folders(options.scenarios);
    for (const ScenarioName& each : scenarios) files.check(each.name, nullptr);
    Tester tester(options.report, files);
    for (const ScenarioName& each : scenarios) tester.test_file(each);
    return tester.finish();
  });
}

}  // namespace ttyplc::cli
