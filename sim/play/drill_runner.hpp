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

/// Holds a drill: breaks the machine, hears what the trainee says and orders, and judges.
class DrillRunner {
 public:
  /// The drill must outlive this.
  DrillRunner(const Drill& drill, World& world, JournalHistory& history);

  [[nodiscard]] const Drill& drill() const { return drill_; }
  [[nodiscard]] const DrillRecord& record() const { return record_; }
  [[nodiscard]] const std::optional<RepairUnderWay>& repair() const { return repair_; }

  /// Fails, and changes nothing, for what cannot be done now.
  Result<void> hear(const action::Trainee& what);
  /// Call whenever anything has happened in the world, and at next_time(). True if it did anything.
  bool react();
  [[nodiscard]] Instant next_time() const;

  void serialize(Archive& archive);

 private:
  [[nodiscard]] const Drill::Trouble& trouble() const { return drill_.troubles[record_.trouble]; }
  [[nodiscard]] Instant deadline() const { return record_.begun + drill_.time_limit; }

  Result<void> obey(const action::Trainee& what);
  /// False if there is nothing to notice yet.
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
  Duration delay_{};  ///< of the fault, as the seed picked it
  Instant strike_at_ = never;
  bool has_missed_goal_ =
      false;  ///< since the fault struck; if not, there was nothing to recover from
  std::optional<RepairUnderWay> repair_;
  std::uint64_t entries_read_ = 0;
};

}  // namespace ttyplc
