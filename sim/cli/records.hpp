#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/descriptor.hpp"
#include "sim/cli/verbs.hpp"
#include "sim/play/simulation.hpp"

// The files that a run keeps up to date as it goes.
namespace ttyplc::cli {

/// Refuses, before anything runs, output that cannot be written or that would replace an input.
void check_outputs(const ReportOptions& options, const std::optional<std::string>& ready_file,
                   const std::string& scenario_name, const Scenario* scenario);

/// `--report`, if it is given.
Result<void> save_drill_report(const ReportOptions& options, const Simulation& simulation);

/// `--journal`. An old one is replaced only at the first flush, so a run that cannot start leaves
/// it.
class JournalFile {
 public:
  /// What to do about one that is read too slowly.
  enum class Pipe : char { waited_for, never_waited_for };

  JournalFile(std::optional<std::string> path, Pipe pipe) : path_(std::move(path)), pipe_(pipe) {}

  /// This must outlive the logbook's last entry.
  void follow(const Scenario& scenario, JournalHistory& history);
  void flush();
  /// Waits for a slow reader, though not for a stalled one.
  void finish();
  /// Why it is not whole, or empty.
  [[nodiscard]] const std::string& trouble() const { return trouble_; }

 private:
  void write_waiting(int patience_ms);
  void give_up(std::string_view why);

  std::optional<std::string> path_;
  Pipe pipe_;
  Descriptor file_;
  std::string waiting_;
  std::size_t half_line_ = 0;  ///< bytes written since the last line's end
  std::size_t unflushed_ = 0;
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
    Descriptor claim;
  };

  std::vector<File> files_;
};

}  // namespace ttyplc::cli
