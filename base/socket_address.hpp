#pragma once

#include <string>
#include <string_view>

#include "base/result.hpp"

namespace ttyplc {

/// The path of a Unix socket, or a host and a port.
struct SocketAddress {
  std::string path;  ///< empty for a host and a port
  std::string host;
  int port = 0;

  [[nodiscard]] bool is_tcp() const { return path.empty(); }
  /// "127.0.0.1:8000", or "[::1]:8000".
  [[nodiscard]] std::string authority() const;
};

/// Reads [HOST:]PORT. The default host is 127.0.0.1.
Result<SocketAddress> parse_host_and_port(std::string_view text);
/// Reads unix:PATH or tcp:[HOST:]PORT.
Result<SocketAddress> parse_socket_address(std::string_view text);
std::string to_string(const SocketAddress& address);

}  // namespace ttyplc
