#include "base/descriptor.hpp"

#include <poll.h>

#include <algorithm>
#include <cerrno>

#include "base/wall_clock.hpp"

namespace ttyplc {

bool wait_until_writable(int descriptor, int timeout_ms) {
  using std::chrono::milliseconds;
  const WallTime deadline = WallClock::now() + milliseconds{timeout_ms};
  pollfd output{.fd = descriptor, .events = POLLOUT};
  int ready = 0;
  while ((ready = ::poll(&output, 1, timeout_ms)) < 0 && errno == EINTR) {
    const auto left = std::chrono::ceil<milliseconds>(deadline - WallClock::now());
    timeout_ms = std::max(static_cast<int>(left.count()), 0);
  }
  return ready > 0;
}

}  // namespace ttyplc
