#pragma once

#include <string>

#include <nlohmann/json.hpp>

namespace ttyplc {

using Json = nlohmann::ordered_json;

// A path or a PLC's text need not be UTF-8, and that must not be fatal.

inline std::string to_text(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

inline std::string to_one_line(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace ttyplc
