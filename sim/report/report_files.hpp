#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/report/addresses.hpp"
#include "sim/report/verdict.hpp"
#include "sim/scenario/scenario.hpp"

namespace ttyplc::report {

/// The files that the user asked for. Each error names the option that gave the file.
struct ReportFiles {
  std::optional<std::string> journal;
  std::optional<std::string> junit;
  std::optional<std::string> drill_report;
  std::optional<std::string> ready;

  /// Throws UserError if a file cannot be written, or would overwrite an input or another of these
  /// files. `scenario` is null if it is not loaded. A JUnit file that is refused is never written.
  void check(const std::string& scenario_name, const Scenario* scenario);

  // Each does nothing if its file was not asked for.
  [[nodiscard]] Result<void> write_junit(const std::vector<Verdict>& verdicts) const;
  /// For a run that has no verdict, so that CI never reads an earlier run's file. It needs no
  /// check() first, because it replaces only a file that looks like a report.
  void write_junit_error(const std::string& scenario_name, std::string error) const;
  /// The same, for a run that is about to start. It might be killed before it has a verdict.
  void invalidate_junit(const std::string& scenario_name) const;
  [[nodiscard]] Result<void> write_drill_report(const Verdict& verdict) const;
  [[nodiscard]] Result<void> write_ready(const Addresses& addresses) const;
};

}  // namespace ttyplc::report
