#pragma once

#include <functional>
#include <optional>
#include <string>

#include "sim/report/journal_file.hpp"
#include "sim/report/verdict.hpp"

namespace ttyplc::runtime {

/// Everything that a run without ports needs. All values have been checked.
struct TestSpec {
  std::string name;  ///< the scenario's file, or the name of a built-in
  Scenario scenario;
  std::optional<Instant> end;  ///< if there is none, the run ends with the last step
};

/// Called after every few milliseconds of work. If it returns false, the run stops and fails.
using KeepGoing = std::function<bool(const Simulation&)>;

/// Plays a scenario at full speed, as `ttyplc test` does. It prints nothing, and throws UserError
/// if a retain file cannot be used. Several runs may share one journal file.
report::Verdict run_test(TestSpec spec, report::JournalFile& journal, const KeepGoing& keep_going);

}  // namespace ttyplc::runtime
