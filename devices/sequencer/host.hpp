#pragma once

#include "devices/api/protocol.hpp"

namespace ttyplc::sequencer {

const Protocol& protocol();

}  // namespace ttyplc::sequencer
