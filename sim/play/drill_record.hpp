#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/engine/journal.hpp"
#include "sim/scenario/drill.hpp"

namespace ttyplc {

/// The trainee's results so far.
struct DrillRecord {
  /// A line of the timeline.
  struct TimelineEntry {
    Instant time;
    Topic topic = Topic::news;
    std::string text;

    void serialize(Archive& archive);
  };

  struct Deduction {
    std::string why;
    int points = 0;
  };

  std::size_t fault_index = 0;  ///< the index of the fault that the seed picked
  Instant begun = never;
  Instant injected = never;
  Instant noticed = never;
  Instant diagnosed = never;
  Instant recovered = never;
  Instant ended = never;
  std::optional<Drill::Ending> ending;
  std::string verdict;  ///< a description of how the drill ended

  bool was_fault_still_active = false;  ///< the fault was still active at the goal
  int false_alarms = 0;
  int needless_repairs = 0;
  std::size_t hints_taken = 0;
  std::vector<std::size_t> wrong_diagnoses;  ///< wrong diagnoses
  std::vector<TimelineEntry> timeline;

  [[nodiscard]] bool is_running() const { return begun != never && !ending; }
  /// The time from the fault's injection to `moment`. Nullopt if either has not happened.
  [[nodiscard]] std::optional<Duration> time_to(Instant moment) const;
  [[nodiscard]] std::vector<Deduction> deductions(const Drill& drill) const;
  [[nodiscard]] int score(const Drill& drill) const;

  void serialize(Archive& archive, const Drill& drill);
};

}  // namespace ttyplc
