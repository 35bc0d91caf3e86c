#include "sim/control/guard.hpp"

#include "base/text.hpp"
#include "sim/io/socket.hpp"

namespace ttyplc::control {
namespace {

/// Takes the same time wherever the texts differ, so that timing does not reveal the secret.
bool is_same_secret(std::string_view given, std::string_view secret) {
  std::size_t difference = given.size() ^ secret.size();
  for (std::size_t i = 0; i < given.size(); ++i)
    difference |= static_cast<unsigned char>(given[i] ^ secret[i % secret.size()]);
  return difference == 0;
}

bool has_token(const Request& request, std::string_view token) {
  constexpr std::string_view scheme = "Bearer ";
  const std::string* given = request.header("authorization");
  return given != nullptr && same_name(given->substr(0, scheme.size()), scheme) &&
         is_same_secret(trim(std::string_view(*given).substr(scheme.size())), token);
}

bool names_this_computer(const Request& request) {
  const std::string* host = request.header("host");
  if (host == nullptr) return false;
  const bool has_port = host->find(':') != std::string::npos && !host->ends_with(']');
  const auto address = parse_socket_address("tcp:" + *host + (has_port ? "" : ":80"));
  return address && io::is_loopback_name(address->host);
}

}  // namespace

std::optional<Response> Guard::refusal_for(const Request& request) const {
  // A browser sends "none" for an address that was typed into it.
  const std::string* site = request.header("sec-fetch-site");
  if (request.header("origin") != nullptr || (site != nullptr && *site != "none"))
    return Response::error(
        403, "this request comes from a web page, and those may not control a simulator");
  // This stops DNS rebinding, where a web page's own name leads to this computer. A public address
  // needs no such check, since it has a token.
  if (is_tcp && !is_public && !names_this_computer(request))
    return Response::error(403, "the Host header must be localhost or a loopback address");
  if (!token.empty() && !has_token(request, token)) {
    return Response::error(
        401,
        "this needs the simulator's token: set TTYPLC_TOKEN, or send Authorization: Bearer TOKEN",
        "WWW-Authenticate: Bearer");
  }
  return std::nullopt;
}

}  // namespace ttyplc::control
