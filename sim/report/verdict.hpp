#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "sim/play/review/finding.hpp"
#include "sim/play/review/host_account.hpp"
#include "sim/play/simulation.hpp"

namespace ttyplc::report {

/// The result of one run of one scenario.
struct Verdict {
  std::string scenario;  ///< its file, or the name of a built-in
  std::string title;
  std::vector<Failure> failures;
  std::vector<std::string> errors;  ///< why it could not run
  std::string skip_reason;          ///< why it tested nothing, or empty
  std::vector<Simulation::FaultCount> faults;

  std::vector<Finding> findings;
  std::vector<HostAccount> accounts;

  std::size_t steps_done = 0;
  Instant end_time;
  Duration wall_time{};

  std::string drill_summary;       ///< empty if there is no drill
  Result<std::string> drill_html;  ///< the drill's report, or why there is none

  /// Why a pass may prove less than it seems to. They are shown at the end, even with --quiet.
  std::vector<std::string> doubts;
  std::vector<std::string> warnings;     ///< the first few of those shown before and during the run
  std::vector<std::string> file_errors;  ///< the journal or a retain file could not be written
  std::optional<int> command_status;     ///< if the command under test ended by itself
  bool has_command_died = false;         ///< of a signal

  /// Ends the simulation.
  static Verdict of(const std::string& scenario, Simulation& simulation, Duration wall_time);
  /// For a scenario that could not run.
  static Verdict of(const std::string& scenario, const std::vector<Problem>& problems);
  static Verdict of_error(const std::string& scenario, std::string error) {
    return of(scenario, {{{}, std::move(error)}});
  }

  /// Whether a check, the command or a finding has failed it.
  [[nodiscard]] bool has_failure() const {
    return !failures.empty() || std::ranges::any_of(findings, &Finding::fails_run);
  }
  [[nodiscard]] bool has_passed() const { return !has_failure() && errors.empty(); }
  /// Whether something went wrong that is not the fault of a host or a program.
  [[nodiscard]] bool has_error() const { return !errors.empty() || !file_errors.empty(); }
  [[nodiscard]] bool is_skipped() const { return !skip_reason.empty(); }

  // Each of these returns whole lines, or an empty text.
  [[nodiscard]] std::string describe_failures() const;
  [[nodiscard]] std::string describe_drill() const;
  [[nodiscard]] std::string describe_fired_faults() const;
  [[nodiscard]] std::string describe_doubts() const;
};

}  // namespace ttyplc::report
