#pragma once

#include <optional>

#include "base/descriptor.hpp"

namespace ttyplc::io {

/// From its making to the program's end, the signals that would end the program wait here instead,
/// so that none can come between a link and its removal, or a run and its verdict.
class Signals {
 public:
  struct Signal {
    int number = 0;
    bool is_from_keyboard = false;  ///< so that the whole process group has had it
  };

  /// With a child, it takes that one's end too, and more of those that are to be passed on.
  explicit Signals(bool will_have_child);

  /// Readable when one is waiting.
  [[nodiscard]] int descriptor() const { return queue_.get(); }
  [[nodiscard]] std::optional<Signal> take() const;

  /// For a child, just before it execs.
  static void restore_defaults();

 private:
  Descriptor queue_;
};

}  // namespace ttyplc::io
