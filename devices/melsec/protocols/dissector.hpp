#pragma once

#include "devices/api/frame_fields.hpp"
#include "devices/melsec/memory/cpu_profile.hpp"
#include "devices/melsec/protocols/frame.hpp"

namespace ttyplc::melsec {

Dissection dissect(const CpuProfile& cpu, const Dialect& dialect, std::string_view request,
                   std::string_view reply);

}  // namespace ttyplc::melsec
