#pragma once

#include "devices/api/host_protocol.hpp"

namespace ttyplc::omron {

/// Host Link, from the host's side.
const HostProtocol& host_protocol();

}  // namespace ttyplc::omron
