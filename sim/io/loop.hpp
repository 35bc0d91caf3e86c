#pragma once

#include <chrono>
#include <functional>
#include <memory>

#include "base/wall_clock.hpp"

// The one event loop, and the two things that wait on it. Asio does the work, behind a header that
// is quick to compile. No handler is called once what it was given to is gone.

namespace ttyplc::io {

class Loop {
 public:
  using Handler = std::function<void()>;

  Loop();
  ~Loop();

  /// Waits for one event, and handles it.
  void run_one();
  /// Handles one if it is there already.
  void poll();

 private:
  friend class Readiness;
  friend class Timer;
  struct State;

  std::unique_ptr<State> state_;
};

/// Waits on a descriptor that something else owns, and reads and writes.
class Readiness {
 public:
  Readiness(Loop& loop, int descriptor);
  Readiness(const Readiness&) = delete;
  Readiness& operator=(const Readiness&) = delete;
  ~Readiness();

  void when_readable(Loop::Handler handler);
  void when_writable(Loop::Handler handler);

 private:
  struct State;

  std::shared_ptr<State> state_;
};

class Timer {
 public:
  explicit Timer(Loop& loop);

  /// Takes the place of any earlier wait.
  void at(WallTime time, Loop::Handler handler);
  /// As soon as the handler that is running has returned.
  void soon(Loop::Handler handler) { at(WallTime{}, std::move(handler)); }
  [[nodiscard]] WallTime expiry() const;

 private:
  struct State;

  std::shared_ptr<State> state_;
};

}  // namespace ttyplc::io
