#pragma once

#include <memory>
#include <string_view>

#include "base/result.hpp"
#include "sim/scenario/document.hpp"

namespace ttyplc {

struct JsonLimits {
  std::size_t values;
  std::size_t text_bytes;  ///< of all keys and values together
};

/// JSON as the same tree that YAML gives, so that one reader serves both.
Result<std::shared_ptr<const Node>> parse_json(std::string_view text, const JsonLimits& limits);

}  // namespace ttyplc
