#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "base/result.hpp"

namespace ttyplc {

/// One of ours, which lies beside the one that is running.
std::filesystem::path sister_program(std::string_view name);
/// TMPDIR, or /tmp.
std::filesystem::path temporary_folder();

Result<std::string> read_file(const std::string& path, std::size_t max_mib);

enum class Durability : char { until_power_fails, on_disk };

/// The file appears whole or not at all. A pipe or a device is written to, and never replaced.
Result<void> write_whole(const std::string& path, std::string_view text,
                         Durability durability = Durability::on_disk);
/// Whether that is likely to work, so that a run does not find out at its end.
Result<void> check_writable(const std::string& path);

}  // namespace ttyplc
