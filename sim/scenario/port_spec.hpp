#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "base/result.hpp"

namespace ttyplc {

/// Where a line meets its host.
struct PortSpec {
  enum class Kind : std::uint8_t { pty, tcp, rfc2217, udp, serial };

  Kind kind = Kind::pty;
  std::string path;  ///< a serial device, or a pty's link; empty for the usual place
  std::string host;
  int number = 0;  ///< 0 for any that is free

  /// Whether two lines could not both have it.
  [[nodiscard]] bool clashes_with(const PortSpec& other) const;
};

Result<PortSpec> parse_port(std::string_view text);

}  // namespace ttyplc
