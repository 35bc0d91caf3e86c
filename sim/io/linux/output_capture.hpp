#pragma once

#include <functional>
#include <string_view>

#include "base/descriptor.hpp"
#include "sim/io/linux/descriptor_watcher.hpp"

namespace ttyplc::io {

/// A terminal for a program to print on. On a pipe, most programs would hold their lines back, and
/// lose them when they are ended.
class OutputCapture {
 public:
  using OnOutput = std::function<void(std::string_view)>;

  /// Throws UserError.
  OutputCapture(Loop& loop, OnOutput on_output);

  /// For the program.
  [[nodiscard]] int descriptor() const { return slave_.get(); }
  /// Reads what is there, without waiting for the loop.
  void read_remaining();

 private:
  /// False if there was nothing.
  bool read_some();
  void read_and_rest();

  OnOutput on_output_;
  Descriptor master_;
  Descriptor slave_;
  Timer next_turn_;
  bool is_resting_ = false;
  DescriptorWatcher watcher_;
};

}  // namespace ttyplc::io
