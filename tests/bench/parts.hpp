#pragma once

#include "report.hpp"

namespace bench {

/// One part of the benchmark. It measures, and prints its rows.
using Part = void(Report& report);

Part round_trips, start_up, memory, idle_cpu, real_timing, scale, shift, programs, growth,
    inspector;

}  // namespace bench
