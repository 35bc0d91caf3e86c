#pragma once

#include <cstdint>
#include <functional>
#include <map>

#include "base/descriptor.hpp"
#include "sim/io/linux/descriptor_watcher.hpp"
#include "sim/io/linux/wire_query.hpp"

namespace ttyplc::io {

/// Answers the shim's questions about unsent bytes, for all ptys of a simulator.
class WireServer {
 public:
  /// Throws UserError.
  explicit WireServer(Loop& loop);

  /// The shim finds the server by this number, which is never 0.
  [[nodiscard]] std::uint16_t number() const { return number_; }

  void add(std::uint64_t pty, std::function<WireAnswer()> answer) {
    ptys_[pty] = std::move(answer);
  }
  void remove(std::uint64_t pty) { ptys_.erase(pty); }

 private:
  void answer_queries();

  Descriptor socket_;
  std::uint16_t number_;
  DescriptorWatcher watcher_;
  Timer next_turn_;
  std::map<std::uint64_t, std::function<WireAnswer()>> ptys_;
};

}  // namespace ttyplc::io
