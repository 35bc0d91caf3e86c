#pragma once

#include "devices/api/protocol.hpp"

namespace ttyplc::melsec {

/// The computer link protocol.
std::shared_ptr<const Protocol> make_protocol();

}  // namespace ttyplc::melsec
