#pragma once

#include <optional>
#include <string>

#include "base/socket_address.hpp"
#include "base/time.hpp"
#include "sim/io/http.hpp"

namespace ttyplc::io {

/// One call to a simulator's control API that cannot hang. An action may rightly take hours. So
/// while it waits, it asks the simulator for the time now and then, to see that it is alive.
struct WatchedCall {
  SocketAddress address;
  std::string token;
  Request request;
  bool waits_for_end = false;  ///< after a good response, until the connection closes

  /// Throws UserError if the call takes longer than `timeout`. Without one, it throws if the
  /// simulator answers nothing for `longest_silence`.
  Response make(Duration longest_silence, std::optional<Duration> timeout) &&;
};

}  // namespace ttyplc::io
