#pragma once

#include <string>
#include <string_view>

#include "base/descriptor.hpp"
#include "base/socket_address.hpp"
#include "sim/io/http.hpp"

namespace ttyplc::io {

/// A connection to a simulator's control API. Each call blocks, and throws UserError if the
/// simulator is not there.
class Client {
 public:
  Client(SocketAddress address, std::string token);

  Response call(std::string method, std::string target, std::string body = "");
  /// Makes a call that another thread is in fail at once.
  void interrupt() const;
  /// Returns once the simulator has gone.
  void wait_for_end() const;

 private:
  SocketAddress address_;
  std::string token_;
  Descriptor socket_;
};

/// Throws UserError for one that cannot go into a header.
std::string checked_token(std::string token);

/// For a value in a query.
std::string percent_encoded(std::string_view text);

}  // namespace ttyplc::io
