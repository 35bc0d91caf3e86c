#pragma once

#include <string>
#include <string_view>

#include "base/result.hpp"

namespace ttyplc {

/// Converts a text file to UTF-8 with LF line endings. The file may be in UTF-8, UTF-16, Shift-JIS
/// or Windows-1252, with any line endings.
Result<std::string> decode_text(std::string_view bytes);
/// The same, for a file from a vendor's tool, which may also be in a Korean or Chinese code page.
/// An empty `encoding` means guess. A wrong guess affects only names and comments.
Result<std::string> decode_vendor_text(std::string_view bytes, std::string_view encoding);

}  // namespace ttyplc
