#include "sim/scenario/scenario_files.hpp"

#include <algorithm>
#include <filesystem>

#include "base/text.hpp"
#include "base/user_error.hpp"
#include "scenarios/builtins.hpp"

namespace ttyplc {
namespace {

namespace fs = std::filesystem;

std::vector<ScenarioName> scenarios_in(const std::string& folder) {
  std::vector<ScenarioName> found;
  std::error_code error;
  std::error_code ignored;
  for (fs::recursive_directory_iterator entry(folder, error), end; entry != end;
       entry.increment(error)) {
    const bool is_folder = entry->is_directory(ignored);
    if (entry->path().filename().string().starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (is_folder && entry->is_symlink(ignored)) {
      // It might lead to its own parent, or to a whole disk.
      found.push_back(
          {entry->path(),
           "it is a symbolic link to a folder. To include it, name it on the command line"});
    } else if (!is_folder && has_scenario_extension(entry->path())) {
      found.push_back({entry->path()});
    }
  }
  if (error) throw UserError("cannot read all of {}: {}", printable(folder), error.message());
  std::ranges::sort(found, {}, &ScenarioName::name);
  return found;
}

}  // namespace

bool has_scenario_extension(const std::string& path) {
  const std::string extension = lower(fs::path(path).extension().string());
  return extension == ".yaml" || extension == ".yml";
}

std::vector<ScenarioName> expand_folders(const std::vector<std::string>& names) {
  std::vector<ScenarioName> scenarios;
  for (const std::string& name : names) {
    // A folder that happens to be called "lift" must not hide the built-in.
    std::error_code ignored;
    if (!fs::is_directory(name, ignored) || find_named(builtin_scenarios(), name) != nullptr) {
      scenarios.push_back({name});
      continue;
    }
    const std::vector<ScenarioName> files = scenarios_in(name);
    if (std::ranges::count(files, "", &ScenarioName::skip_reason) == 0) {
      throw UserError("there are no .yaml files in {}{}", printable(name),
                      files.empty() ? "" : ". Symbolic links to folders are not followed");
    }
    scenarios.insert(scenarios.end(), files.begin(), files.end());
  }
  return scenarios;
}

}  // namespace ttyplc
