#pragma once

#include "devices/api/protocol.hpp"
#include "devices/omron/memory/cpu_profile.hpp"

namespace ttyplc::omron {

/// The Host Link protocol.
std::shared_ptr<const Protocol> make_protocol(const CpuProfile& cpu);

}  // namespace ttyplc::omron
