#pragma once

#include <string>

#include "sim/scenario/document.hpp"

namespace ttyplc {

/// Writes YAML that parses to the same Node. Short, shallow values go on one line.
std::string to_yaml(const Node& root);
/// Writes the whole node on one line, with no newline at the end.
std::string to_yaml_line(const Node& node);

}  // namespace ttyplc
