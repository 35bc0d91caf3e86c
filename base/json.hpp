#pragma once

#include <cmath>
#include <string>

#include <nlohmann/json.hpp>

namespace ttyplc {

using Json = nlohmann::ordered_json;

/// With no point if it is whole.
inline Json json_number(double value) {
  const bool is_whole = value == std::round(value) && std::abs(value) < 1e15;
  return is_whole ? Json(static_cast<std::int64_t>(value)) : Json(value);
}

/// An object of these pairs, whose keys must differ. Adding keys one by one takes quadratic time.
template <class Pairs>
Json json_object(const Pairs& pairs) {
  return Json::object_t(pairs.begin(), pairs.end());
}

// A path or a PLC's text need not be UTF-8, and that must not be fatal.

inline std::string to_text(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

inline std::string to_one_line(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace ttyplc
