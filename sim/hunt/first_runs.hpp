#pragma once

#include <optional>
#include <vector>

#include "sim/hunt/hunt.hpp"
#include "sim/hunt/trial_pool.hpp"

namespace ttyplc::hunt {

/// Runs the host twice with no fault. Nothing if a signal has asked this process to stop. Throws
/// UserError if the host fails, or sends nothing.
std::optional<Baseline> learn_baseline(const HuntSpec& spec, const WorldSpec& world,
                                       TrialPool& pool, Progress& progress);

/// What the review has found in those runs.
std::vector<Finding> review_findings(const Baseline& baseline);

}  // namespace ttyplc::hunt
