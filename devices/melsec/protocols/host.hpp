#pragma once

#include "devices/api/host_protocol.hpp"

namespace ttyplc::melsec {

/// Computer link, from the host's side.
const HostProtocol& host_protocol();

}  // namespace ttyplc::melsec
