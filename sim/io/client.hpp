#pragma once

#include <memory>
#include <string>

#include "base/socket_address.hpp"
#include "sim/io/http.hpp"
#include "sim/io/url.hpp"

namespace ttyplc::io {

/// A connection to a simulator's control API. Each call blocks, and throws UserError if the
/// simulator is not there.
class Client {
 public:
  Client(SocketAddress address, std::string token);
  ~Client();

  Response call(const std::string& method, const std::string& target, std::string body = "");
  /// Makes a call that is blocking in another thread fail at once.
  void interrupt() const;
  /// Returns when the simulator closes the connection.
  void wait_for_end() const;

 private:
  struct State;

  SocketAddress address_;
  std::string token_;
  std::unique_ptr<State> state_;
};

/// Throws UserError if the token cannot be sent in a header.
std::string checked_token(std::string token);

}  // namespace ttyplc::io
