#pragma once

#include <string>
#include <vector>

#include "sim/report/verdict.hpp"

namespace ttyplc::report {

/// JUnit XML with one test case for each verdict.
std::string to_junit(const std::vector<Verdict>& verdicts);

}  // namespace ttyplc::report
