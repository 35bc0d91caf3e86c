#pragma once

#include "devices/api/protocol.hpp"
#include "devices/melsec/memory/cpu_profile.hpp"

namespace ttyplc::melsec {

/// The computer link protocol.
std::shared_ptr<const Protocol> make_protocol(const CpuProfile& cpu);

}  // namespace ttyplc::melsec
