#include <algorithm>
#include <filesystem>

#include "devices/core/text.hpp"
#include "sim/cli/console.hpp"
#include "sim/cli/files.hpp"
#include "sim/cli/records.hpp"
#include "sim/cli/signals.hpp"
#include "sim/cli/verbs.hpp"
#include "sim/cli/verdict.hpp"
#include "sim/ports/loop.hpp"

namespace ttyplc::cli {
namespace {

namespace fs = std::filesystem;

constexpr Duration progress_interval = 2s;
constexpr Instant end_of_time{std::chrono::years{100}};

/// A folder stands for its YAML files, at any depth and in the order of their names.
std::vector<std::string> expand_folders(const std::vector<std::string>& names) {
  std::vector<std::string> scenarios;
  for (const std::string& name : names) {
    std::vector<std::string> files;
    std::error_code not_a_folder;
    for (const auto& entry : fs::recursive_directory_iterator(name, not_a_folder)) {
      const std::string extension = lower(entry.path().extension().string());
      const bool is_hidden = entry.path().lexically_relative(name).string().starts_with('.') ||
                             entry.path().filename().string().starts_with('.');
      if (!is_hidden && !entry.is_directory() && (extension == ".yaml" || extension == ".yml"))
        files.push_back(entry.path());
    }
    std::ranges::sort(files);
    if (files.empty() && !not_a_folder && !load_scenario(name))
      throw UserError("there are no .yaml files in {}", printable(name));
    if (files.empty()) files.push_back(name);
    scenarios.insert(scenarios.end(), files.begin(), files.end());
  }
  return scenarios;
}

void show_progress(const std::string& name, const Simulation& simulation) {
  const std::vector<Action>& steps = simulation.scenario().script.steps;
  const std::size_t step = simulation.director().steps_done();
  const std::chrono::hh_mm_ss time(simulation.now().time_since_epoch());
  fmt::print(stderr, "      {}: at {}:{:02}:{:02}, in step {} of {} ({})\n", printable(name),
             time.hours().count(), time.minutes().count(), time.seconds().count(), step + 1,
             steps.size(), steps.at(step).text);
}

class Tester {
 public:
  explicit Tester(const TestOptions& options)
      : options_(options), journal_(options.report.journal) {}

  Exit test_all(const std::vector<std::string>& names) {
    for (const std::string& name : names) {
      if (!is_interrupted_) print(verdicts_.emplace_back(test_one(name)));
    }
    const auto passed = std::ranges::count_if(verdicts_, &Verdict::has_passed);
    fmt::print("\n{} passed, {} failed.\n", passed, std::ssize(verdicts_) - passed);
    if (const auto& path = options_.report.junit)
      value_of("--junit", write_whole(*path, to_junit(verdicts_)));
    if (!journal_.trouble().empty()) throw UserError("{}", journal_.trouble());

    if (std::ranges::any_of(verdicts_, [](const Verdict& each) { return !each.errors.empty(); }))
      return Exit::bad_input;
    return passed == std::ssize(names) ? Exit::ok : Exit::failed;
  }

 private:
  Verdict test_one(const std::string& name) {
    summary_.clear();
    Loaded scenario = load_scenario(name);
    if (!scenario) return Verdict::of(name, scenario.error());
    if (const auto& seed = options_.report.seed)
      scenario->world.seed = value_of("--seed", parse_seed(*seed));
    try {
      check_outputs(options_.report, name, &*scenario);
      return play(name, *scenario);
    } catch (const UserError& error) {
      return Verdict::of(name, {{{}, error.what()}});
    }
  }

  Verdict play(const std::string& name, Scenario& scenario) {
    const WallTime start = WallClock::now();
    RetainFiles retain_files(scenario);
    Logbook logbook;
    journal_.follow(scenario, logbook);
    Simulation simulation(scenario, {.ends_with_steps = true}, logbook);

    // A slice is a few milliseconds of work, whatever the number of devices.
    const Duration slice = Duration{60s} / std::ssize(scenario.world.devices);
    WallTime next_progress = start + progress_interval;
    while (!simulation.is_over() && !is_interrupted_ && simulation.now() < end_of_time) {
      simulation.advance_to(simulation.now() + slice);
      is_interrupted_ = signals_.take().has_value();
      if (simulation.is_over() || WallClock::now() < next_progress) continue;
      show_progress(name, simulation);
      next_progress = WallClock::now() + progress_interval;
    }

    Verdict verdict = Verdict::of(name, simulation, WallClock::now() - start);
    if (is_interrupted_ && verdict.has_passed())
      verdict.failures.push_back(simulation.director().completed({"the test was interrupted"}, {}));
    journal_.flush();
    value_of("retain", retain_files.save(simulation.world()));
    summary_ =
        scenario.script.steps.empty()
            ? "  (no steps: it is one to run with a host)"
            : fmt::format("  ({}, {:.3f} s)", counted(simulation.director().steps_done(), "step"),
                          in_seconds(simulation.now().time_since_epoch()));
    return verdict;
  }

  void print(const Verdict& verdict) const {
    const bool is_bad_input = !verdict.errors.empty();
    const std::string mark =
        verdict.has_passed() ? "ok  "
                             : paint_for(STDOUT_FILENO, Ink::red, is_bad_input ? "BAD " : "FAIL");
    fmt::print("{}  {}{}{}{}\n{}{}", mark, printable(verdict.scenario),
               verdict.title.empty() ? "" : ": ", printable(verdict.title), summary_,
               verdict.describe_faults(), verdict.warnings());
    static_cast<void>(std::fflush(stdout));
    fmt::print(stderr, "{}", verdict.describe_failures());
  }

  const TestOptions& options_;
  Signals signals_{false};
  JournalFile journal_;
  std::vector<Verdict> verdicts_;
  std::string summary_;  ///< of the latest
  bool is_interrupted_ = false;
};

}  // namespace

Exit test(const TestOptions& options) {
  const std::vector<std::string> names = expand_folders(options.scenarios);
  for (const std::string& name : names) check_outputs(options.report, name, nullptr);
  return Tester(options).test_all(names);
}

}  // namespace ttyplc::cli
