#pragma once

#include <string>
#include <vector>

#include "sim/cli/console.hpp"
#include "sim/cli/run_setup.hpp"
#include "sim/cli/trace.hpp"
#include "sim/engine/world.hpp"

// What `run` prints before the trace and after it.
namespace ttyplc::cli {

/// The ports, their settings, and commands to try.
std::string greeting(const Scenario& scenario, World& world, const Addresses& addresses,
                     const RunOptions& options, const Console& console);

/// The counts, and each device's mode, lamps and signals.
std::string farewell(World& world, const Trace::Totals& totals);

}  // namespace ttyplc::cli
