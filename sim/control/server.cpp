#include "sim/control/server.hpp"

#include "base/user_error.hpp"
#include "sim/io/socket.hpp"

namespace ttyplc::control {

Server::Server(io::Loop& loop, const SocketAddress& address, std::string token, Handler handler) {
  const auto cannot_listen = [&](std::string_view why) {
    return UserError("the control API cannot listen at {}: {}", to_string(address), why);
  };
  // The name is resolved only once, so that the address that is checked is the one that is used.
  SocketAddress local = address;
  if (address.is_tcp()) {
    const auto host = io::numeric_host(loop, address.host);
    if (!host) throw cannot_listen(host.error());
    local.host = *host;
  }
  const bool is_public = local.is_tcp() && !io::is_loopback_name(local.host);
  if (is_public && token.empty()) {
    throw cannot_listen(
        "other computers could reach it, so it needs a token. Set TTYPLC_TOKEN, or give --token");
  }

  const Guard guard{local.is_tcp(), is_public, std::move(token)};
  auto http = io::serve_http(
      loop, local,
      {[guard](const Request& request) { return guard.refusal_for(request); }, std::move(handler)});
  if (!http) throw cannot_listen(http.error());
  http_ = std::move(*http);
  address_ = http_->address();
  address_.host = address.host;
}

}  // namespace ttyplc::control
