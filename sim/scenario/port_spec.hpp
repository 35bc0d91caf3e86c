#pragma once

#include <string>
#include <string_view>

#include "devices/core/result.hpp"

namespace ttyplc {

/// Where a line meets its host: `pty`, or `pty:PATH`.
struct PortSpec {
  std::string link_path;  ///< empty for the usual place, under the device's name
};

Result<PortSpec> parse_port(std::string_view text);

}  // namespace ttyplc
