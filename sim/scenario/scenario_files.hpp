#pragma once

#include <string>
#include <vector>

namespace ttyplc {

struct ScenarioName {
  std::string name;
  std::string skip_reason;  ///< for a folder that is not searched; otherwise empty
};

bool has_scenario_extension(const std::string& path);

/// Replaces each folder with its YAML files, at any depth, sorted by name. Throws UserError for a
/// folder that has none.
std::vector<ScenarioName> expand_folders(const std::vector<std::string>& names);

}  // namespace ttyplc
