#pragma once

#include <string>
#include <string_view>

#include "base/result.hpp"

// A CX-Programmer .cxp file is a .cxt file, compressed with PKWARE's "implode".
namespace ttyplc {

bool is_packed(std::string_view bytes);
Result<std::string> unpack(std::string_view bytes);

}  // namespace ttyplc
