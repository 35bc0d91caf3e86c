#pragma once

#include <functional>
#include <memory>
#include <string>

#include "sim/control/guard.hpp"
#include "sim/control/parsed_request.hpp"
#include "sim/io/http_server.hpp"
#include "sim/io/linux/worker.hpp"
#include "sim/scenario/scenario.hpp"

namespace ttyplc::control {

using io::Caller;

/// The control API's HTTP server, with a Guard in front of its handler. Large bodies are parsed
/// on another thread, so that the ports do not wait.
class Server {
 public:
  using Handler = std::function<void(const ParsedRequest&, std::shared_ptr<Caller>)>;

  /// Throws UserError if it cannot listen, or if the address is public and there is no token.
  Server(io::Loop& loop, const SocketAddress& address, std::string token, const Scenario& scenario,
         Handler handler);

  /// With the port number that was picked, or a Unix socket's full path.
  [[nodiscard]] const SocketAddress& address() const { return address_; }

 private:
  void parse_and_handle(Request request, const std::shared_ptr<Caller>& caller);

  std::string scenario_yaml_;
  Handler handler_;
  SocketAddress address_;
  std::unique_ptr<io::HttpServer> http_;
  io::Worker worker_;
};

}  // namespace ttyplc::control
