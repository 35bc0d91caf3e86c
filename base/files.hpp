#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "base/result.hpp"

namespace ttyplc {

/// The path of another ttyplc program, in the same folder as the running program.
std::filesystem::path sister_program(std::string_view name);
/// TMPDIR, or /tmp.
std::filesystem::path temporary_folder();

/// For the process number in a temporary file's name. False if it is not a number.
bool is_ended_process(std::string_view number);

// These wait for the other end of a pipe, until SIGINT, SIGTERM or SIGHUP comes.

Result<std::string> read_file(const std::string& path, std::size_t max_mib);

enum class Durability : char { until_power_fails, on_disk };

/// Replaces the file atomically. A pipe or a device is written to directly, and is never replaced.
Result<void> replace_file(const std::string& path, std::string_view text,
                          Durability durability = Durability::on_disk);
/// Checks that replace_file() is likely to work, so that a run can fail at its start, not its end.
/// Also removes the temporary files that killed runs have left beside this one.
Result<void> check_writable(const std::string& path);

}  // namespace ttyplc
