#pragma once

#include <string>
#include <string_view>

#include "devices/core/result.hpp"

namespace ttyplc {

/// A text file saved as UTF-8, UTF-16 or Shift-JIS, with any line ends, as UTF-8 with LF.
Result<std::string> decode_text(std::string_view bytes);

}  // namespace ttyplc
