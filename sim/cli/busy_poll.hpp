#pragma once

#include <algorithm>
#include <chrono>

namespace ttyplc::cli {

/// Decides when the event loop stays awake for a host's next request. For a host that asks again at
/// once, going to sleep and waking costs more than the answer does. Every vigil that comes to
/// nothing doubles the number that are skipped, so a slower host or a busy computer pays for few.
class BusyPoll {
 public:
  using Time = std::chrono::steady_clock::time_point;

  void note_request(Time now) {
    if (is_watching_) {
      backoff_ = is_kept(now) ? 0 : std::min((2 * backoff_) + 1, max_skipped);
      to_skip_ = backoff_;
    }
    is_watching_ = to_skip_ == 0;
    if (is_watching_) {
      until_ = now + length;
    } else {
      --to_skip_;
    }
  }

  [[nodiscard]] bool is_kept(Time now) const { return now < until_; }

 private:
  static constexpr std::chrono::microseconds length{80};
  static constexpr int max_skipped = 255;

  Time until_;
  bool is_watching_ = false;  ///< whether the last request began a vigil
  int backoff_ = 0;
  int to_skip_ = 0;
};

}  // namespace ttyplc::cli
