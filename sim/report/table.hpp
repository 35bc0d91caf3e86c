#pragma once

#include <string>
#include <vector>

namespace ttyplc::report {

/// Rows of text in aligned columns, indented by two spaces.
std::string tabulate(const std::vector<std::vector<std::string>>& rows);

}  // namespace ttyplc::report
