#pragma once

#include "devices/core/host_protocol.hpp"

namespace ttyplc::omron {

/// Host Link, from the host's side.
const HostProtocol& host_protocol();

}  // namespace ttyplc::omron
