#pragma once

#include "sim/engine/spec.hpp"
#include "sim/scenario/problems.hpp"

namespace ttyplc {

/// Adds a tag for each of the program's symbols. `position` is that of the `program` key.
void add_symbol_tags(DeviceSpec& device, const Position& position, Problems& problems);

}  // namespace ttyplc
