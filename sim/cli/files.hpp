#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "devices/core/result.hpp"

namespace ttyplc::cli {

enum class Durability : char { until_power_fails, on_disk };

/// The file appears whole or not at all. A pipe or a device is written to, and never replaced.
Result<void> write_whole(const std::string& path, std::string_view text,
                         Durability durability = Durability::on_disk);
/// Whether that is likely to work, so that a run does not find out at its end.
Result<void> check_writable(const std::string& path);

bool has_scenario_extension(const std::string& path);
/// A folder stands for its YAML files, at any depth and in the order of their names.
std::vector<std::string> expand_folders(const std::vector<std::string>& names);

}  // namespace ttyplc::cli
