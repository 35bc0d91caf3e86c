#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "sim/report/verdict.hpp"

namespace ttyplc::hunt {

struct HuntResult {
  /// How the trials of one fault have ended.
  struct Tally {
    std::size_t survived = 0;
    std::size_t gave_up = 0;
    std::size_t failed = 0;
  };

  std::vector<Finding> findings;
  std::size_t runs = 0;  ///< of the host: the trials, and those to learn and to confirm
  std::size_t request_kinds = 0;
  std::size_t singles_planned = 0;
  std::size_t singles_tried = 0;
  std::size_t pairs_tried = 0;
  std::map<std::string, Tally>
      tallies;  ///< by the fault's name, or "two faults", or a replayed file
  std::vector<std::string> not_judged;
  std::vector<std::string>
      errors;  ///< that are not the host's, such as a file that cannot be saved
  Duration wall_time{};
  bool is_replay = false;
  bool has_doubts = false;  ///< a fault was not tried, or a suspicion was not settled
  std::optional<int> stop_signal;

  [[nodiscard]] std::size_t trials() const { return singles_tried + pairs_tried; }
  /// For the replays of several plants.
  void add(HuntResult other);

  /// What was tried, what was survived, and what could not be judged.
  [[nodiscard]] std::string summary() const;
  [[nodiscard]] std::string to_json() const;
  /// One for the hunt as a whole, and one for each finding.
  [[nodiscard]] std::vector<report::Verdict> to_verdicts(const std::string& name) const;
};

}  // namespace ttyplc::hunt
