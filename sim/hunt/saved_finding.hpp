#pragma once

#include <string>
#include <vector>

#include "sim/hunt/hunt_spec.hpp"
#include "sim/play/review/finding.hpp"

// A finding as a scenario: the plant by `include`, and the trial as its own events.
namespace ttyplc::hunt {

/// Writes it into the spec's folder, and returns its path.
Result<std::string> save_finding(const Finding& finding, const Trial& trial, const HuntSpec& spec,
                                 const Scenario& plant, const HuntSettings& settings);

/// The hunts that try these files again. Files with the same plant share one. Each takes from
/// `options` what the files do not say. Throws UserError.
std::vector<HuntSpec> plan_replays(const std::vector<std::string>& files, const HuntSpec& options);

}  // namespace ttyplc::hunt
