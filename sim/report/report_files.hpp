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
  /// files. `scenario` is null if it is not loaded.
  void check(const std::string& scenario_name, const Scenario* scenario) const;

  // Each does nothing if its file was not asked for.
  [[nodiscard]] Result<void> write_junit(const std::vector<Verdict>& verdicts) const;
  [[nodiscard]] Result<void> write_drill_report(const Verdict& verdict) const;
  [[nodiscard]] Result<void> write_ready(const Addresses& addresses) const;
};

}  // namespace ttyplc::report
