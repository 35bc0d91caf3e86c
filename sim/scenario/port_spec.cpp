#include "sim/scenario/port_spec.hpp"

#include "devices/core/text.hpp"

namespace ttyplc {

Result<PortSpec> parse_port(std::string_view text) {
  text = trim(text);
  const std::size_t colon = text.find(':');
  const std::string kind = lower(text.substr(0, colon));
  if (kind == "pty" && colon == std::string_view::npos) return PortSpec{};
  if (kind == "pty" && colon + 1 < text.size() && printable(text) == text) {
    return PortSpec{std::string(text.substr(colon + 1))};
  }
  if (kind == "tcp" || kind == "rfc2217" || kind == "serial") {
    return failure("this version has no {}: ports. Use pty or pty:PATH", kind);
  }
  return failure("{} is not a port. Use pty, or pty:PATH to say where its link goes", quote(text));
}

}  // namespace ttyplc
