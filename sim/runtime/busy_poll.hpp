#pragma once

#include <algorithm>
#include <chrono>

#include "base/wall_clock.hpp"

namespace ttyplc::runtime {

/// Decides when the event loop polls for a host's next request instead of sleeping. If the host
/// asks again at once, sleeping and waking costs more than the answer does.
///
/// It backs off: after each poll that catches no request, it skips twice as many. So a slower host
/// or a busy computer wastes little CPU time.
class BusyPoll {
 public:
  /// On one core it never polls, because that would only keep the host waiting.
  explicit BusyPoll(int cores) : can_help_(cores > 1) {}

  void note_request(WallTime now) {
    if (!can_help_) return;
    if (has_started_) {
      backoff_ = should_poll(now) ? 0 : std::min((2 * backoff_) + 1, max_skipped);
      to_skip_ = backoff_;
    }
    has_started_ = to_skip_ == 0;
    if (has_started_) {
      until_ = now + length;
    } else {
      --to_skip_;
    }
  }

  /// Whether the last request started a poll. If not, the caller need not read the clock.
  [[nodiscard]] bool has_started() const { return has_started_; }
  [[nodiscard]] bool should_poll(WallTime now) const { return now < until_; }

 private:
  static constexpr std::chrono::microseconds length{80};
  static constexpr int max_skipped = 255;

  bool can_help_;
  WallTime until_;
  bool has_started_ = false;
  int backoff_ = 0;
  int to_skip_ = 0;
};

}  // namespace ttyplc::runtime
