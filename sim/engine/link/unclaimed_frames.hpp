#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "devices/api/endpoint.hpp"

namespace ttyplc {

/// Consecutive bytes of a line, by their numbers in the order of arrival.
struct ByteRange {
  std::int64_t first = 0;
  std::int64_t end = 0;
};

/// Every station hears every byte, but the journal should have each once. So only a line's first
/// station reports the frames that are not for it, and its reports wait here until it is clear that
/// no other station claims those bytes. A station in another format cuts them into other frames.
class UnclaimedFrames {
 public:
  [[nodiscard]] std::size_t size() const { return waiting_.size(); }
  void add(Unanswered frame, ByteRange bytes) { waiting_.push_back({std::move(frame), bytes}); }

  /// Another station than the first has taken these bytes as its own.
  void claim(ByteRange bytes);

  /// Removes the frames that nobody has claimed, and returns them in order. It leaves those for
  /// which `may_be_claimed` is true.
  template <class MayBeClaimed>
  std::vector<Unanswered> take(MayBeClaimed may_be_claimed) {
    std::vector<Unanswered> unclaimed;
    for (Waiting& each : std::exchange(waiting_, {})) {
      if (is_claimed(each.bytes)) continue;
      if (may_be_claimed(each.frame)) {
        waiting_.push_back(std::move(each));
      } else {
        unclaimed.push_back(std::move(each.frame));
      }
    }
    return unclaimed;
  }

 private:
  struct Waiting {
    Unanswered frame;
    ByteRange bytes;
  };

  [[nodiscard]] bool is_claimed(ByteRange bytes) const {
    return claimed_.first <= bytes.first && bytes.end <= claimed_.end;
  }

  std::vector<Waiting> waiting_;
  ByteRange claimed_;  ///< the latest claims that have no gap between them
};

}  // namespace ttyplc
