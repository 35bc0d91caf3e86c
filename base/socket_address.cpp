#include "base/socket_address.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace ttyplc {

Result<SocketAddress> parse_host_and_port(std::string_view text) {
  const std::size_t colon = text.rfind(':');
  std::string_view host = colon == std::string_view::npos ? "" : text.substr(0, colon);
  if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
  const auto port = parse_digits(text.substr(colon + 1), 10);
  if (!port || *port > 65535)
    return failure("{} is not a port: that is 0 to 65535", quote(text.substr(colon + 1)));
  return SocketAddress{.host = host.empty() ? "127.0.0.1" : std::string(host),
                       .port = static_cast<int>(*port)};
}

std::string SocketAddress::authority() const {
  return host.find(':') == std::string::npos ? fmt::format("{}:{}", host, port)
                                             : fmt::format("[{}]:{}", host, port);
}

Result<SocketAddress> parse_socket_address(std::string_view text) {
  const std::size_t colon = std::min(text.find(':'), text.size());
  const std::string kind = lower(text.substr(0, colon));
  const std::string_view rest = text.substr(std::min(colon + 1, text.size()));
  if (!rest.empty() && printable(rest) == rest) {
    if (kind == "unix") return SocketAddress{.path = std::string(rest)};
    if (kind == "tcp") return parse_host_and_port(rest);
  }
  return failure("{} is not unix:PATH or tcp:HOST:PORT", quote(text));
}

std::string to_string(const SocketAddress& address) {
  return address.is_tcp() ? "tcp:" + address.authority() : "unix:" + address.path;
}

}  // namespace ttyplc
