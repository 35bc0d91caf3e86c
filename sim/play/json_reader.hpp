#pragma once

#include <memory>
#include <string_view>

#include "base/result.hpp"
#include "sim/scenario/document.hpp"

namespace ttyplc {

/// JSON as the same tree that YAML gives, within the same limits, so that one reader serves both.
Result<std::shared_ptr<const Node>> parse_json(std::string_view text);

}  // namespace ttyplc
