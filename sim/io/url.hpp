#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ttyplc::io {

/// The target of an HTTP request, such as "/v1/points?name=D0", with its escapes decoded.
struct Target {
  struct Parameter {
    std::string key;
    std::string value;
    bool has_value = false;  ///< whether there was an "="
  };

  std::string path;
  std::vector<Parameter> query;
};

/// Also accepts characters that the client should have escaped, such as ">" or a lone "%". In the
/// query, "+" is a space.
Target parse_target(std::string_view text);

/// Escapes a value for use in a query.
std::string percent_encoded(std::string_view text);

}  // namespace ttyplc::io
