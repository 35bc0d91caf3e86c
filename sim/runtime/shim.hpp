#pragma once

#include "base/result.hpp"
#include "sim/io/linux/command.hpp"

namespace ttyplc::runtime {

/// The environment variables that load the shim into a program, and into all that it starts.
Result<io::Command::Environment> shim_environment();

}  // namespace ttyplc::runtime
