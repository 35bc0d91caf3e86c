#pragma once

#include "sim/hunt/hunt_spec.hpp"
#include "sim/hunt/trial_monitor.hpp"

namespace ttyplc::hunt {

/// Runs the host once, on ports of its own. It takes over the process's signals and children, so
/// call it in a process of its own. Any error is in the log.
TrialLog run_trial(const HuntSpec& spec, const Trial& trial, const Baseline* baseline,
                   const TrialLimits& limits) noexcept;

}  // namespace ttyplc::hunt
