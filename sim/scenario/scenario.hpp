#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include <tl/expected.hpp>

#include "sim/engine/spec.hpp"
#include "sim/scenario/drill.hpp"
#include "sim/scenario/hunt_settings.hpp"
#include "sim/scenario/lines.hpp"
#include "sim/scenario/problems.hpp"
#include "sim/scenario/source.hpp"

namespace ttyplc {

/// Where a device's battery-backed memory is kept between runs.
struct RetainSpec {
  std::size_t device = 0;
  std::string path;
};

/// A scenario in which everything has been checked.
struct Scenario {
  std::string yaml;  ///< with all that it takes from other scenarios
  /// The full paths of the files that it names, by the device and the name as it is written.
  std::map<std::pair<std::string, std::string>, std::string> files;
  std::string title;
  WorldSpec world;
  std::vector<LineSpec> lines;
  std::vector<RetainSpec> retains;
  Script script;
  std::optional<Drill> drill;
  std::optional<HuntSettings> hunt;
  std::vector<Problem> warnings;  ///< about its files, such as a row that was skipped

  [[nodiscard]] const Drill* drill_if_any() const { return drill ? &*drill : nullptr; }
};

using Loaded = tl::expected<Scenario, std::vector<Problem>>;

// `more_events` are added to the scenario's own.
Loaded parse_scenario(const std::string& yaml, const Folder& folder = Folder(),
                      const std::vector<NodePtr>& more_events = {});
/// From a file, or a built-in's name.
Loaded load_scenario(const std::string& name, const std::vector<NodePtr>& more_events = {});

/// Whether a snapshot of one scenario fits the other. They may differ in layout, comments, title,
/// seed, port addresses and retain files.
bool plays_alike(const std::string& yaml, const std::string& other_yaml);

Result<std::uint64_t> parse_seed(std::string_view text);

}  // namespace ttyplc
