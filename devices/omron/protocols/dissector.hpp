#pragma once

#include "devices/api/frame_fields.hpp"

namespace ttyplc::omron {

Dissection dissect(std::string_view request, std::string_view reply);

}  // namespace ttyplc::omron
