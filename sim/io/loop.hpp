#pragma once

#include <functional>
#include <memory>

#include "base/wall_clock.hpp"

// The event loop and its timers. Like all public headers in this folder, this one does not include
// Boost, which is slow to compile. A handler is never called after the object that holds it is
// gone.

namespace ttyplc::io {

using Handler = std::function<void()>;

class Loop {
 public:
  struct State;  ///< defined in asio.hpp

  Loop();
  ~Loop();

  /// Waits for one event, and handles it.
  void run_one();
  /// Handles one event if there is one, and does not wait.
  void poll();

  [[nodiscard]] State& state() { return *state_; }

 private:
  std::unique_ptr<State> state_;
};

class Timer {
 public:
  explicit Timer(Loop& loop);

  /// Replaces any earlier wait.
  void at(WallTime time, Handler handler);
  /// Calls the handler soon after the current one has returned.
  void soon(Handler handler) { at(WallTime{}, std::move(handler)); }
  [[nodiscard]] WallTime expiry() const;

 private:
  struct State;

  std::shared_ptr<State> state_;
};

}  // namespace ttyplc::io
