#pragma once

#include <string>

#include "sim/play/simulation.hpp"
#include "sim/report/addresses.hpp"
#include "sim/report/console.hpp"
#include "sim/report/trace.hpp"

// What `ttyplc run` prints before the trace and after it.
namespace ttyplc::report {

/// The scenario's title, and a table of its ports, programs and retain files.
std::string describe_ports(Simulation& simulation, const Addresses& addresses,
                           const Console& console);

/// Commands for the user to try in another terminal. `program` is the path by which ttyplc was
/// started. With `needs_control_option`, those that use the control API get `--control`.
std::string suggest_commands(Simulation& simulation, const Addresses& addresses,
                             std::string_view program, bool needs_control_option);

/// The counts of exchanges, and each device's mode, lamps and signals.
std::string describe_end(World& world, const Trace::Totals& totals);

}  // namespace ttyplc::report
