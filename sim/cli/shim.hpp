#pragma once

#include "base/result.hpp"
#include "sim/io/linux/command.hpp"

namespace ttyplc::cli {

/// What puts a program, and all that it starts, under the shim.
Result<io::Command::Environment> shim_environment();

}  // namespace ttyplc::cli
