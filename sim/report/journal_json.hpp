#pragma once

#include <string>

#include <nlohmann/json_fwd.hpp>

#include "sim/play/journal_history.hpp"
#include "sim/scenario/scenario.hpp"

namespace ttyplc::report {

nlohmann::ordered_json journal_entry(const Record& record);

// The lines of a journal file, without their line ends.
std::string journal_heading(const Scenario& scenario);
std::string journal_line(const Record& record);

}  // namespace ttyplc::report
