#pragma once

#include "devices/api/frame_fields.hpp"
#include "devices/omron/memory/cpu_profile.hpp"

namespace ttyplc::omron {

Dissection dissect(const CpuProfile& cpu, std::string_view request, std::string_view reply);

}  // namespace ttyplc::omron
