#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/engine/world.hpp"
#include "sim/play/drill_record.hpp"
#include "sim/play/journal_history.hpp"

namespace ttyplc {

struct RunningRepair {
  std::size_t repair = 0;
  Instant done;

  void serialize(Archive& archive);
};

/// Runs a drill: injects the fault, handles the trainee's actions, and decides the result.
class DrillRunner {
 public:
  /// The drill must outlive this.
  DrillRunner(const Drill& drill, World& world, JournalHistory& history);

  [[nodiscard]] const Drill& drill() const { return drill_; }
  [[nodiscard]] const DrillRecord& record() const { return record_; }
  [[nodiscard]] const std::optional<RunningRepair>& repair() const { return repair_; }

  /// Carries out a trainee's action. If it is not possible now, fails and changes nothing.
  Result<void> handle(const action::Trainee& what);
  /// Call this after every change in the simulation, and at next_time(). True if it did anything.
  bool react();
  /// Ends the drill if a safety rule is broken now. It changes nothing in the world.
  void check_safety();
  [[nodiscard]] Instant next_time() const;

  void serialize(Archive& archive);

 private:
  [[nodiscard]] const Drill::FaultOption& picked_fault() const {
    return drill_.faults[record_.fault_index];
  }
  [[nodiscard]] Instant deadline() const { return record_.begun + drill_.time_limit; }

  Result<void> carry_out(const action::Trainee& what);
  /// Records that the trainee noticed the fault. Returns false for a false alarm.
  bool notice();
  Result<void> diagnose(std::size_t diagnosis);
  Result<void> begin_repair(std::size_t repair);
  Result<void> give_hint();

  void inject_when_due();
  void check_safety(const std::vector<Drill::SafetyRule>& safety_rules);
  void follow_repair();
  void judge();
  void end(Drill::Ending ending, std::string verdict);
  void log(std::string_view text);
  [[nodiscard]] DrillRecord::TimelineEntry timeline_entry_for(const Record& entry) const;
  void write_timeline();

  const Drill& drill_;
  World& world_;
  JournalHistory& history_;
  DrillRecord record_;
  Duration delay_{};  ///< the delay before the fault, picked by the seed
  Instant inject_at_ = never;
  /// Whether the goal has been false since the fault. Until then there is nothing to recover from.
  bool has_missed_goal_ = false;
  std::optional<RunningRepair> repair_;
  std::uint64_t entries_read_ = 0;
};

}  // namespace ttyplc
