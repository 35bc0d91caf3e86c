#pragma once

#include <string>
#include <string_view>

#include "sim/play/journal_history.hpp"
#include "sim/scenario/scenario.hpp"

namespace ttyplc {

// Lines of a journal, without their ends.
std::string journal_heading(const Scenario& scenario);
std::string journal_line(const Record& record);

}  // namespace ttyplc
