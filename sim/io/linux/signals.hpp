#pragma once

#include <functional>
#include <optional>

#include "base/descriptor.hpp"
#include "sim/io/linux/descriptor_watcher.hpp"

namespace ttyplc::io {

/// Blocks the signals that would end the program, and queues them, until the program exits. So a
/// signal cannot keep a link from being removed, or a verdict from being printed.
///
/// This uses signalfd and not Asio's signal_set, which cannot tell Ctrl-C from `kill -INT`. The
/// command under test gets the first directly, and must not get it a second time from us.
class Signals {
 public:
  struct Signal {
    int number = 0;
    bool is_from_keyboard = false;  ///< if so, the whole process group has received it
  };

  /// With a child, it also queues SIGCHLD, and more signals that are to be passed on to the child.
  explicit Signals(bool will_have_child);

  /// The next signal in the queue. It does not wait.
  [[nodiscard]] std::optional<Signal> take() const;

  /// Returns when there is one in the queue, or at that time.
  void wait_until(WallTime time) const;

  /// For a child, just before it calls exec.
  static void restore_defaults();

 private:
  friend class SignalWatcher;

  Descriptor queue_;
};

/// Calls a handler on the loop for each signal.
class SignalWatcher {
 public:
  SignalWatcher(Loop& loop, const Signals& signals, std::function<void(Signals::Signal)> on_signal);

 private:
  DescriptorWatcher watcher_;
};

}  // namespace ttyplc::io
