#pragma once

#include <string>
#include <string_view>

namespace ttyplc {

/// As a JSON string. For files that need no more of JSON than this, and so compile sooner.
std::string json_quoted(std::string_view text);

}  // namespace ttyplc
