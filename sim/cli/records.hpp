#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/cli/verbs.hpp"
#include "sim/play/simulation.hpp"
#include "sim/ports/system.hpp"

// The files that a run keeps up to date as it goes.
namespace ttyplc::cli {

/// Refuses, before anything runs, output that cannot be written or that would replace an input.
void check_outputs(const ReportOptions& options, const std::string& scenario_name,
                   const Scenario* scenario);

/// `--journal`. An old one is replaced only at the first flush, so a run that cannot start leaves
/// it.
class JournalFile {
 public:
  explicit JournalFile(std::optional<std::string> path) : path_(std::move(path)) {}

  /// This must outlive the logbook's last entry.
  void follow(const Scenario& scenario, Logbook& logbook);
  void flush();
  /// Why it is not whole, or empty.
  [[nodiscard]] const std::string& trouble() const { return trouble_; }

 private:
  std::optional<std::string> path_;
  Descriptor file_;
  std::string waiting_;
  std::string trouble_;
};

/// The devices' `retain:` files.
class RetainFiles {
 public:
  /// Reads them into the scenario. One that is damaged is a UserError, and is left as it is.
  explicit RetainFiles(Scenario& scenario);

  /// Writes those whose memory has changed.
  Result<void> save(World& world);

 private:
  struct File {
    RetainSpec spec;
    Archive::Fields saved;
  };

  std::vector<File> files_;
};

}  // namespace ttyplc::cli
