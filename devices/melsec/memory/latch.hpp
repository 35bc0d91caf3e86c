#pragma once

#include <string_view>
#include <vector>

#include "base/result.hpp"
#include "devices/melsec/memory/cpu_profile.hpp"

namespace ttyplc::melsec {

/// Reads the CPU's latch ranges: "L1000-L2047, D200-D299", or "none".
Result<std::vector<Extent>> parse_latch(const CpuProfile& cpu, std::string_view text);

}  // namespace ttyplc::melsec
