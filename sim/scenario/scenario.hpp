#pragma once

#include <string>
#include <vector>

#include <tl/expected.hpp>

#include "sim/engine/spec.hpp"
#include "sim/scenario/port_spec.hpp"
#include "sim/scenario/problems.hpp"

namespace ttyplc {

/// A line's port, and the device that it is named after.
struct LineSpec {
  std::string owner;
  PortSpec port;
};

/// A scenario in which everything has been checked.
struct Scenario {
  std::string title;
  WorldSpec world;
  std::vector<LineSpec> lines;
};

using Loaded = tl::expected<Scenario, std::vector<Problem>>;

Loaded parse_scenario(const std::string& yaml);
/// From a file, or a built-in's name.
Loaded load_scenario(const std::string& name);

Result<std::uint64_t> parse_seed(std::string_view text);

}  // namespace ttyplc
