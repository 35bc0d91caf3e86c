#pragma once

#include <functional>
#include <string>
#include <vector>

#include "sim/cli/trace.hpp"
#include "sim/engine/world.hpp"
#include "sim/scenario/scenario.hpp"

namespace ttyplc::cli {

struct Pace {
  double speed = 1;  ///< virtual seconds for each real one
  Instant end;
};

struct RunnerHooks {
  /// Every port is open. It gets their addresses, by line.
  std::function<void(const std::vector<std::string>&)> on_ready;
  /// A device's port, or the simulator itself, has something that the user should know.
  std::function<void(std::string_view device, std::string_view text)> on_warning;
};

/// Opens the ports, and keeps the world in step with the wall clock until `pace.end`, SIGINT,
/// SIGTERM or SIGHUP. Nothing else in the program knows what time it really is.
void serve(const Scenario& scenario, World& world, const Pace& pace, Trace& trace,
           const RunnerHooks& hooks);

}  // namespace ttyplc::cli
