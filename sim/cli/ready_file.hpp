#pragma once

#include <string>
#include <vector>

#include "sim/engine/spec.hpp"

namespace ttyplc::cli {

/// Writes each device's port as JSON. The file appears whole or not at all.
void write_ready_file(const std::string& path, const WorldSpec& world,
                      const std::vector<std::string>& addresses_by_line);

}  // namespace ttyplc::cli
