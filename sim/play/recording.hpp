#pragma once

#include <string>
#include <vector>

#include "base/archive.hpp"
#include "sim/scenario/document.hpp"
#include "sim/scenario/scenario.hpp"

namespace ttyplc {

/// The actions that came through the control API since time 0, recorded so that they can be
/// replayed.
class Recording {
 public:
  /// The text to record for a step. Empty if the step changes nothing.
  static std::string spelling_of(const Node& step, std::uint64_t number,
                                 bool sends_at_once = false);

  void add(Instant time, std::string step);
  /// Removes the last action, after it has failed.
  void remove_last();

  /// Writes the scenario with each action as an event, and a final step that waits until `now`.
  [[nodiscard]] Result<std::string> as_scenario(const Scenario& scenario, std::uint64_t seed,
                                                Timing timing, Instant now) const;

  void serialize(Archive& archive);

 private:
  struct RecordedAction {
    Instant time;
    std::string step;

    void serialize(Archive& archive);
  };

  std::vector<RecordedAction> actions_;
  std::size_t bytes_ = 0;
  bool is_complete_ = true;
};

}  // namespace ttyplc
