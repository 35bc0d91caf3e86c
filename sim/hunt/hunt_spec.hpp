#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "sim/hunt/trial.hpp"
#include "sim/scenario/scenario.hpp"

namespace ttyplc::hunt {

/// A saved finding, to be tried again.
struct SavedTrial {
  std::string file;
  Trial trial;
};

/// Everything that a hunt needs. All values have been checked.
struct HuntSpec {
  std::string name;  ///< the scenario's file, or the name of a built-in
  Source source;
  std::optional<std::uint64_t> seed;  ///< in place of the scenario's

  std::vector<std::string> command;
  std::vector<std::string> watched_files;
  bool is_strict = false;
  bool uses_shim = true;
  double speed = 1;
  std::optional<Duration> duration;  ///< virtual time; how long to watch a host that never ends

  Duration budget = 2min;
  std::optional<Duration> patience;  ///< real time
  std::optional<unsigned> jobs;
  unsigned shard = 0;  ///< from 0
  unsigned shard_count = 1;
  std::set<FaultKind> faults;  ///< the only ones to try; empty for all
  bool tries_pairs = true;
  std::string out_folder;

  std::vector<SavedTrial> replays;  ///< if there are any, only these are tried

  /// The virtual time that passes in this much real time. A host's time-outs are in real time.
  [[nodiscard]] Duration in_virtual(Duration real) const {
    return from_seconds(in_seconds(real) * speed);
  }
  [[nodiscard]] Duration in_real(Duration virtual_time) const {
    return from_seconds(in_seconds(virtual_time) / speed);
  }

  /// The scenario with the trial's events. Its ports clash with no other trial's, and it changes
  /// no retain file. Throws UserError.
  [[nodiscard]] Scenario scenario_for(const Trial& trial) const;
};

}  // namespace ttyplc::hunt
