#pragma once

#include <optional>
#include <string>
#include <vector>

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

  std::size_t steps_done = 0;
  Instant end_time;
  Duration wall_time{};

  std::string drill_summary;       ///< empty if there is no drill
  Result<std::string> drill_html;  ///< the drill's report, or why there is none

  std::vector<std::string> warnings;     ///< the first few, about ports, files and speed
  std::vector<std::string> file_errors;  ///< the journal or a retain file could not be written
  std::optional<int> command_status;     ///< if the command under test ended by itself

  /// Ends the simulation.
  static Verdict of(const std::string& scenario, Simulation& simulation, Duration wall_time);
  /// For a scenario that could not run.
  static Verdict of(const std::string& scenario, const std::vector<Problem>& problems);

  [[nodiscard]] bool has_passed() const { return failures.empty() && errors.empty(); }
  [[nodiscard]] bool is_skipped() const { return !skip_reason.empty(); }

  // Each of these returns whole lines, or an empty text.
  [[nodiscard]] std::string describe_failures() const;
  [[nodiscard]] std::string describe_drill() const;
  [[nodiscard]] std::string describe_fired_faults() const;
  /// These are warnings: a test proves nothing about a fault that never fired.
  [[nodiscard]] std::string describe_unfired_faults() const;
};

}  // namespace ttyplc::report
