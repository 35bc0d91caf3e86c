#pragma once

#include <string>
#include <vector>

#include "base/archive.hpp"
#include "sim/scenario/document.hpp"
#include "sim/scenario/scenario.hpp"

namespace ttyplc {

/// What has been done by hand since time 0, so that it can be played again.
class Recording {
 public:
  /// A step as it is recorded, or empty if it changes nothing.
  static std::string spelling_of(const Node& step, bool sends_at_once = false);

  void add(Instant time, std::string step);
  /// For one that turned out to fail.
  void take_back();

  /// The scenario, with each of these as an event, and a last step that waits until `now`.
  [[nodiscard]] Result<std::string> as_scenario(const Scenario& scenario, std::uint64_t seed,
                                                Instant now) const;

  void serialize(Archive& archive);

 private:
  struct RecordedAction {
    Instant time;
    std::string step;

    void serialize(Archive& archive);
  };

  std::vector<RecordedAction> actions_;
  std::size_t bytes_ = 0;
  bool is_whole_ = true;
};

}  // namespace ttyplc
