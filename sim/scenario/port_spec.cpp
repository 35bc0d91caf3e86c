#include "sim/scenario/port_spec.hpp"

#include <algorithm>
#include <filesystem>

#include "base/socket_address.hpp"
#include "base/text.hpp"

namespace ttyplc {

bool PortSpec::clashes_with(const PortSpec& other) const {
  // TCP and UDP each have their own port numbers.
  if ((kind == Kind::udp) != (other.kind == Kind::udp)) return false;
  if (number != 0) return number == other.number && host == other.host;
  return !path.empty() && std::filesystem::path(path).lexically_normal() ==
                              std::filesystem::path(other.path).lexically_normal();
}

Result<PortSpec> parse_port(std::string_view text) {
  using enum PortSpec::Kind;
  text = trim(text);
  if (same_name(text, "pty")) return PortSpec{};
  const std::size_t colon = std::min(text.find(':'), text.size());
  const std::string kind = lower(text.substr(0, colon));
  const std::string rest(text.substr(std::min(colon + 1, text.size())));
  if (!rest.empty() && printable(rest) == rest) {
    if (kind == "pty" || kind == "serial") return PortSpec{kind == "pty" ? pty : serial, rest};
    if (kind == "tcp" || kind == "rfc2217" || kind == "udp") {
      const std::string place = rest.substr(rest.starts_with("//") ? 2 : 0);  // as in a host's URL
      return parse_host_and_port(place).map([&](const SocketAddress& address) {
        if (kind == "udp") return PortSpec{udp, "", address.host, address.port};
        return PortSpec{kind == "tcp" ? tcp : rfc2217, "", address.host, address.port};
      });
    }
  }
  return failure(
      "{} is not a port. Use pty, pty:PATH, tcp:[HOST:]PORT, udp:[HOST:]PORT, rfc2217:[HOST:]PORT "
      "or "
      "serial:DEVICE",
      quote(text));
}

}  // namespace ttyplc
