#pragma once

#include "devices/api/protocol.hpp"

namespace ttyplc::omron {

/// Host Link, from the host's side.
const Protocol& protocol();

}  // namespace ttyplc::omron
