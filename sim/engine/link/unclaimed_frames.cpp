#include "sim/engine/link/unclaimed_frames.hpp"

#include <algorithm>

namespace ttyplc {

void UnclaimedFrames::claim(ByteRange bytes) {
  if (bytes.first > claimed_.end) claimed_ = bytes;
  claimed_ = {std::min(claimed_.first, bytes.first), std::max(claimed_.end, bytes.end)};
  std::erase_if(waiting_, [&](const Waiting& each) { return is_claimed(each.bytes); });
}

}  // namespace ttyplc
