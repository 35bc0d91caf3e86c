#pragma once

#include <functional>
#include <optional>
#include <string>

#include "sim/cli/verbs.hpp"
#include "sim/report/report_files.hpp"
#include "sim/scenario/scenario.hpp"

// Reads the options that several verbs share. A bad value throws UserError.
namespace ttyplc::cli {

/// When `--duration` is over, if it is given.
std::optional<Instant> end_from(const ReportOptions& options);
/// Replaces the scenario's seed, if `--seed` is given.
void apply_seed(const ReportOptions& options, Scenario& scenario);
report::ReportFiles files_from(const ReportOptions& options);
/// An event for each `--inject`.
std::vector<NodePtr> injections_from(const ReportOptions& options);
/// The findings of all `--fail-on` options.
FindingKinds fail_on_from(const std::vector<std::string>& options, bool is_for_hunt);
/// Runs a verb. However it ends, the JUnit file then agrees with the exit status.
Exit with_junit(const report::ReportFiles& files, const std::string& name,
                const std::function<Exit()>& verb);
/// `--token`, or else TTYPLC_TOKEN, or else an empty text.
std::string token_from(const ControlOptions& options);

/// Loads a scenario, and prints its warnings to standard error.
Loaded load_and_warn(const std::string& name, const std::vector<NodePtr>& more_events = {});
/// If the scenario has problems, prints them to standard error and returns nothing.
std::optional<Scenario> load_or_print_problems(const std::string& name);

}  // namespace ttyplc::cli
