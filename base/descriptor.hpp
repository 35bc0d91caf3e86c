#pragma once

#include <unistd.h>

#include <utility>

namespace ttyplc {

/// Owns a file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(other.release()) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() {
    if (is_open()) ::close(number_);
  }

  [[nodiscard]] bool is_open() const { return number_ >= 0; }
  [[nodiscard]] int get() const { return number_; }
  int release() { return std::exchange(number_, -1); }

 private:
  int number_;
};

// A verb that must clean up blocks SIGINT, SIGTERM and SIGHUP. But each of them still ends these
// waits, and stays in the queue. They return false with errno set to EINTR then, or to ETIMEDOUT.

inline constexpr int no_timeout = -1;

bool wait_until_readable(int descriptor, int timeout_ms);
bool wait_until_writable(int descriptor, int timeout_ms);
/// Returns false if a signal has ended the pause.
bool pause_unless_signalled(int time_ms);

/// Call this on taking one of those signals from the queue. The program is then expected to end,
/// so from now on a wait lasts half a second at most.
void note_stop_signal();
bool has_had_stop_signal();
inline constexpr int longest_wait_after_stop_ms = 500;

}  // namespace ttyplc
