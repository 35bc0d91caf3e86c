#pragma once

#include <string>
#include <string_view>

#include "sim/hunt/judge.hpp"

namespace ttyplc::hunt {

/// "your write of `start` (D100.2)", or "your SC request".
std::string describe_request(const LoggedFrame& frame, const Baseline& baseline);

/// A line of a host's output, cut to a length that fits a report.
std::string shortened(std::string_view line);

/// The finding for a symptom that has been confirmed.
Finding to_finding(const Symptom& symptom, const Trial& trial, const TrialLog& log,
                   const Knowledge& knowledge);

}  // namespace ttyplc::hunt
