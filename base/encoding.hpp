#pragma once

#include <string>
#include <string_view>

#include "base/result.hpp"

namespace ttyplc {

/// A text file saved as UTF-8, UTF-16, Shift-JIS or Windows-1252, with any line ends, as UTF-8 with
/// LF.
Result<std::string> decode_text(std::string_view bytes);
/// The same for what a vendor's tool saved, which may also be in a Western, Korean or Chinese code
/// page. With no `encoding` it guesses; only names and comments depend on that.
Result<std::string> decode_vendor_text(std::string_view bytes, std::string_view encoding);

}  // namespace ttyplc
