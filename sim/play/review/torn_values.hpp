#pragma once

#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "sim/engine/spec.hpp"
#include "sim/play/journal_history.hpp"

namespace ttyplc {

/// Finds tags of several words that one host moves in separate requests.
///
/// One way of doing that is safe: read the high word, the low word, and the high word again, and
/// compare. So two reads count only when no third has followed.
class TornValues {
 public:
  struct Tear {
    const Tag* tag = nullptr;
    std::vector<Record> frames;  ///< the two requests, detached
  };

  explicit TornValues(const DeviceSpec& device);

  [[nodiscard]] bool has_any_to_watch() const { return has_long_tags_; }
  /// Takes a request that was carried out. `request` counts the host's requests. Each tag is given
  /// once for reads, and once for writes.
  std::vector<Tear> see(const Record& frame, std::uint64_t request);
  /// Those that are torn if the host sends nothing more.
  [[nodiscard]] std::vector<Tear> unfinished() const;

 private:
  /// Requests that have moved two parts of a tag in turn.
  struct Sequence {
    std::uint32_t last_part = 0;  ///< a bit for each of the tag's words that it moved
    std::uint32_t other_part = 0;
    std::uint64_t last_request = 0;
    int length = 0;
    std::vector<Record> frames;  ///< the first two
    bool was_ever_safe = false;
    bool is_reported = false;

    [[nodiscard]] bool lacks_check() const { return length > 0 && length % 2 == 0; }
    /// True if the tag is now known to be torn.
    bool add(const Record& frame, std::uint32_t part, bool is_whole, std::uint64_t request);
  };

  const DeviceSpec* device_;
  bool has_long_tags_;
  std::map<std::pair<const Tag*, bool>, Sequence> sequences_;  ///< by tag and direction
};

}  // namespace ttyplc
