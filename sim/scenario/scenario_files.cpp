#include "sim/scenario/scenario_files.hpp"

#include <algorithm>
#include <filesystem>

#include "base/text.hpp"
#include "base/user_error.hpp"
#include "scenarios/builtins.hpp"

namespace ttyplc {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> scenarios_in(const std::string& folder) {
  std::vector<std::string> files;
  std::error_code ignored;
  for (fs::recursive_directory_iterator entry(folder, ignored), end; entry != end; ++entry) {
    if (entry->path().filename().string().starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (!entry->is_directory() && has_scenario_extension(entry->path())) {
      files.push_back(entry->path());
    }
  }
  std::ranges::sort(files);
  return files;
}

}  // namespace

bool has_scenario_extension(const std::string& path) {
  const std::string extension = lower(fs::path(path).extension().string());
  return extension == ".yaml" || extension == ".yml";
}

std::vector<std::string> expand_folders(const std::vector<std::string>& names) {
  std::vector<std::string> scenarios;
  for (const std::string& name : names) {
    // A folder that happens to be called "lift" must not hide the built-in.
    std::error_code ignored;
    if (!fs::is_directory(name, ignored) || find_named(builtin_scenarios(), name) != nullptr) {
      scenarios.push_back(name);
      continue;
    }
    const std::vector<std::string> files = scenarios_in(name);
    if (files.empty()) throw UserError("there are no .yaml files in {}", printable(name));
    scenarios.insert(scenarios.end(), files.begin(), files.end());
  }
  return scenarios;
}

}  // namespace ttyplc
