#pragma once

#include "devices/api/frame_fields.hpp"
#include "devices/melsec/protocols/frame.hpp"

namespace ttyplc::melsec {

Dissection dissect(const Dialect& dialect, std::string_view request, std::string_view reply);

}  // namespace ttyplc::melsec
