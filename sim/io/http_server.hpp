#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "base/interface.hpp"
#include "base/result.hpp"
#include "base/socket_address.hpp"
#include "sim/io/http.hpp"
#include "sim/io/loop.hpp"

namespace ttyplc::io {

/// The client of a request. The answer may be given long after the request.
class Caller : public Interface {
 public:
  /// False once it has its answer, or has disconnected.
  [[nodiscard]] virtual bool is_waiting() const = 0;
  virtual void answer(const Response& response) = 0;
};

/// Serves HTTP on the loop. It never blocks, whatever a client does.
class HttpServer : public Interface {
 public:
  struct Handlers {
    /// Sees a request before its body is read. Returns a response to refuse it.
    std::function<std::optional<Response>(const Request&)> check_headers;
    std::function<void(Request, std::shared_ptr<Caller>)> on_request;
    /// The limit for the body of a request that has these headers.
    std::function<std::size_t(const Request&)> max_body_mib;
    /// The limit for the bodies of all requests that have no answer yet.
    std::size_t max_total_mib = 0;
  };

  /// With the port number that was picked, or a Unix socket's full path.
  [[nodiscard]] virtual const SocketAddress& address() const = 0;
};

Result<std::unique_ptr<HttpServer>> serve_http(Loop& loop, const SocketAddress& address,
                                               HttpServer::Handlers handlers);

}  // namespace ttyplc::io
