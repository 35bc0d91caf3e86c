#pragma once

#include "devices/api/host_protocol.hpp"

namespace ttyplc::sequencer {

const HostProtocol& host_protocol();

}  // namespace ttyplc::sequencer
