#pragma once

#include "devices/api/protocol.hpp"

namespace ttyplc::sequencer {

std::shared_ptr<const Protocol> make_protocol();

}  // namespace ttyplc::sequencer
