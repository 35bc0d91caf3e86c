#pragma once

#include <string>

#include <nlohmann/json.hpp>

namespace ttyplc::cli {

using Json = nlohmann::ordered_json;

/// A path need not be UTF-8, and that must not be fatal.
inline std::string to_text(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace ttyplc::cli
