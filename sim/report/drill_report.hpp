#pragma once

#include <string>
#include <string_view>

#include "sim/play/simulation.hpp"

namespace ttyplc::report {

/// "passed, 90 points; to notice 2.0 s, …". Empty if the scenario has no drill.
std::string drill_summary(const Simulation& simulation);

/// One self-contained HTML page, with no scripts. Fails until the drill is over.
Result<std::string> drill_report(const Simulation& simulation, std::string_view trainee,
                                 std::string_view date);

}  // namespace ttyplc::report
