#pragma once

#include <string>
#include <string_view>

#include "base/result.hpp"

namespace ttyplc {

struct DecodedText {
  std::string text;  ///< in UTF-8, with LF line endings
  /// A warning for the user, if the code page is a guess that may be wrong. Otherwise empty.
  std::string doubt;
  int doubt_line = 0;
};

/// Reads a user's text file, with any line endings. It may be in UTF-8, UTF-16, UTF-32 or a Windows
/// code page. `encoding` is the value of the user's `encoding` key, and may be empty. It is ignored
/// if the file is clearly in Unicode, so that one key can serve several files.
Result<DecodedText> decode_text(std::string_view bytes, std::string_view encoding = "");

}  // namespace ttyplc
