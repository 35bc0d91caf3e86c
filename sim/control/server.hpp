#pragma once

#include <functional>
#include <memory>
#include <string>

#include "sim/control/guard.hpp"
#include "sim/io/http_server.hpp"

namespace ttyplc::control {

using io::Caller;

/// The control API's HTTP server, with a Guard in front of its handler.
class Server {
 public:
  using Handler = std::function<void(const Request&, std::shared_ptr<Caller>)>;

  /// Throws UserError if it cannot listen, or if the address is public and there is no token.
  Server(io::Loop& loop, const SocketAddress& address, std::string token, Handler handler);

  /// With the port number that was picked, or a Unix socket's full path.
  [[nodiscard]] const SocketAddress& address() const { return address_; }

 private:
  SocketAddress address_;
  std::unique_ptr<io::HttpServer> http_;
};

}  // namespace ttyplc::control
