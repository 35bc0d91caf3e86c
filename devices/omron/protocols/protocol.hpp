#pragma once

#include "devices/api/protocol.hpp"

namespace ttyplc::omron {

/// The Host Link protocol.
std::shared_ptr<const Protocol> make_protocol();

}  // namespace ttyplc::omron
