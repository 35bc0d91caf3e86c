#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/engine/world.hpp"
#include "sim/play/drill_record.hpp"
#include "sim/play/journal_history.hpp"

namespace ttyplc {

struct RepairUnderWay {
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
  [[nodiscard]] const std::optional<RepairUnderWay>& repair() const { return repair_; }

  /// Carries out a trainee's action. If it is not possible now, fails and changes nothing.
  Result<void> hear(const action::Trainee& what);
  /// Call this after every change in the simulation, and at next_time(). True if it did anything.
  bool react();
  [[nodiscard]] Instant next_time() const;

  void serialize(Archive& archive);

 private:
  [[nodiscard]] const Drill::Trouble& trouble() const { return drill_.troubles[record_.trouble]; }
  [[nodiscard]] Instant deadline() const { return record_.begun + drill_.time_limit; }

  Result<void> obey(const action::Trainee& what);
  /// Records that the trainee noticed the fault. Returns false for a false alarm.
  bool notice();
  Result<void> diagnose(std::size_t diagnosis);
  Result<void> begin_repair(std::size_t repair);
  Result<void> give_hint();

  void strike_when_due();
  void watch_for(const std::vector<Drill::Danger>& dangers);
  void follow_repair();
  void judge();
  void end(Drill::Ending ending, std::string verdict);
  void log(std::string_view text);
  [[nodiscard]] DrillRecord::Moment moment_of(const Record& entry) const;
  void write_timeline();

  const Drill& drill_;
  World& world_;
  JournalHistory& history_;
  DrillRecord record_;
  Duration delay_{};  ///< the delay before the fault, picked by the seed
  Instant strike_at_ = never;
  /// Whether the goal has been false since the fault. Until then there is nothing to recover from.
  bool has_missed_goal_ = false;
  std::optional<RepairUnderWay> repair_;
  std::uint64_t entries_read_ = 0;
};

}  // namespace ttyplc
