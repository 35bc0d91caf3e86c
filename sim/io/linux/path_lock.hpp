#pragma once

#include <filesystem>

#include "base/descriptor.hpp"

namespace ttyplc::io {

/// Keeps other simulators off a path for as long as the result lives, whatever becomes of the file
/// there. The result is not open if one of them has it.
Descriptor lock_path(const std::filesystem::path& path);

}  // namespace ttyplc::io
