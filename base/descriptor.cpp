#include "base/descriptor.hpp"

#include <poll.h>
#include <sys/signalfd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>

#include "base/wall_clock.hpp"

namespace ttyplc {
namespace {

std::atomic<bool> is_stopping{false};

/// It is readable while one of the signals is blocked and in the queue.
Descriptor watch_stop_signals() {
  sigset_t set;
  sigemptyset(&set);
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) sigaddset(&set, number);
  return Descriptor(signalfd(-1, &set, SFD_CLOEXEC));
}

bool wait_for(pollfd wanted, int timeout_ms) {
  using std::chrono::milliseconds;
  if (::poll(&wanted, 1, 0) > 0) return true;
  errno = ETIMEDOUT;
  if (timeout_ms == 0) return false;

  const bool is_cut_short =
      is_stopping && (timeout_ms == no_timeout || timeout_ms > longest_wait_after_stop_ms);
  if (is_cut_short) timeout_ms = longest_wait_after_stop_ms;
  const WallTime deadline = WallClock::now() + milliseconds{timeout_ms};
  const Descriptor signals = watch_stop_signals();
  std::array<pollfd, 2> either{wanted, {.fd = signals.get(), .events = POLLIN}};
  while (::poll(either.data(), either.size(), timeout_ms) < 0 && errno == EINTR) {
    if (timeout_ms == no_timeout) continue;
    const auto left = std::chrono::ceil<milliseconds>(deadline - WallClock::now());
    timeout_ms = std::max(static_cast<int>(left.count()), 0);
  }
  errno = is_cut_short || either[1].revents != 0 ? EINTR : ETIMEDOUT;
  return either[0].revents != 0;
}

}  // namespace

bool wait_until_readable(int descriptor, int timeout_ms) {
  return wait_for({.fd = descriptor, .events = POLLIN}, timeout_ms);
}

bool wait_until_writable(int descriptor, int timeout_ms) {
  return wait_for({.fd = descriptor, .events = POLLOUT}, timeout_ms);
}

bool pause_unless_signalled(int time_ms) {
  return !wait_for({.fd = -1}, time_ms) && errno == ETIMEDOUT;
}

void note_stop_signal() { is_stopping = true; }
bool has_had_stop_signal() { return is_stopping; }

}  // namespace ttyplc
