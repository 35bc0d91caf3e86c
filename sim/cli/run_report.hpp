#pragma once

#include <string>
#include <vector>

#include "sim/cli/console.hpp"
#include "sim/cli/trace.hpp"
#include "sim/engine/world.hpp"

// What `run` prints before the trace and after it.
namespace ttyplc::cli {

/// The ports, their settings, and commands to try. `program` is how ttyplc was called.
std::string greeting(const Scenario& scenario, World& world,
                     const std::vector<std::string>& addresses_by_line, std::string_view program,
                     const Console& console);

/// The counts, and each device's mode, lamps and signals.
std::string farewell(World& world, const Trace::Totals& totals);

}  // namespace ttyplc::cli
