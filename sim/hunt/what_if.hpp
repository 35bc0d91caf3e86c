#pragma once

#include <set>
#include <string>

#include "sim/hunt/trial_log.hpp"
#include "sim/scenario/scenario.hpp"

// Plays a trial's requests again, with a change. The virtual clock makes this exact and quick, so
// a difference between two such runs can come only from the change.
namespace ttyplc::hunt {

struct LeftOutWrites {
  std::set<std::size_t> frames;
  std::size_t end = 0;           ///< the frames from this one on are not played at all
  bool counts_if_brief = false;  ///< whether a difference counts even if it does not last
};

/// What those writes have changed in the PLCs, apart from the words that they wrote themselves:
/// "`jobs` (D117) is 2, and would be 1". Empty if they have changed nothing.
std::string effect_of(const LeftOutWrites& writes, const TrialLog& log, Scenario scenario);

/// Whether a rule is broken if the host sends the log's first `end` frames, and nothing more.
bool breaks_rule(const Scenario& scenario, const TrialLog& log, std::size_t end, Duration length);

}  // namespace ttyplc::hunt
