#pragma once

#include <memory>

#include "sim/io/loop.hpp"

namespace ttyplc::io {

/// Calls a handler each time that new input arrives at a descriptor, which it does not own.
///
/// The events are edge-triggered: input that a handler leaves unread causes no further call. A
/// handler must not destroy the watcher.
class DescriptorWatcher {
 public:
  DescriptorWatcher(Loop& loop, int descriptor, Handler on_input);
  ~DescriptorWatcher();

  /// Calls the handler once, when the descriptor has room for output again.
  void when_writable(Handler handler);

 private:
  struct State;

  std::unique_ptr<State> state_;
};

}  // namespace ttyplc::io
