#pragma once

#include <filesystem>

#include "base/descriptor.hpp"

namespace ttyplc::io {

/// Locks a path against other simulators until the result is closed, even if the file there is
/// removed or replaced. The result is not open if another simulator has the lock.
Descriptor lock_path(const std::filesystem::path& path);
/// Whether a simulator has the lock. This does not take it, even for a moment.
bool is_path_locked(const std::filesystem::path& path);

}  // namespace ttyplc::io
