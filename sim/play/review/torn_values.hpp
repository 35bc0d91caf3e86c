#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <utility>

#include "sim/engine/spec.hpp"
#include "sim/play/journal_history.hpp"

namespace ttyplc {

/// Finds tags of several words that one host moves in separate requests.
class TornValues {
 public:
  /// Gets the number of the frame that moved the other part.
  using OnTorn = std::function<void(const Tag& tag, std::uint64_t earlier_frame)>;

  explicit TornValues(const DeviceSpec& device);

  [[nodiscard]] bool has_any_to_watch() const { return has_long_tags_; }
  /// Takes a request that was carried out. `request` counts the host's requests.
  void see(const Record& frame, std::uint64_t request, const OnTorn& on_torn);

 private:
  struct Part {
    std::uint32_t words = 0;  ///< a bit for each of the tag's words that was moved
    std::uint64_t frame = 0;
    std::uint64_t request = 0;
  };

  const DeviceSpec* device_;
  bool has_long_tags_;
  std::map<std::pair<const Tag*, bool>, Part> parts_;  ///< the latest, by tag and direction
};

}  // namespace ttyplc
