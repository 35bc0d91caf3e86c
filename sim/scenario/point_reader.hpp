#pragma once

#include <string_view>
#include <vector>

#include "sim/engine/spec.hpp"
#include "sim/scenario/document.hpp"

// A device's `tags:` and `memory:`.
namespace ttyplc {

/// Whether the name has at most 64 bytes, and only letters (in any script), digits and `extras`.
bool is_plain_name(std::string_view name, std::string_view extras);

void read_tags(const Entry& section, DeviceSpec& device, Problems& problems);

/// Refuses a value for an input that the machine drives, because the first scan would overwrite it.
void read_memory(const Entry& section, DeviceSpec& device, Problems& problems);

/// Checks the name of a part, or of a tag that is made from a symbol.
Result<void> check_point_name(std::string_view name, const DeviceSpec& device);

}  // namespace ttyplc
