#pragma once

#include "devices/api/protocol.hpp"

namespace ttyplc::melsec {

/// Computer link, from the host's side.
const Protocol& protocol();

}  // namespace ttyplc::melsec
