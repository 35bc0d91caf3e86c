#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "sim/play/task.hpp"

namespace ttyplc {

/// Plays a script in a world: fires its events, takes its steps, watches its rules, and gives a
/// drill's examiner its turns. It stops at the first failure.
class ScriptRunner {
 public:
  ScriptRunner(const Script& script, std::optional<Duration> longest_wait,
               const ActionContext& context);

  /// Call whenever anything has happened in the world, and at next_time().
  void react();
  /// Rules and `when` see the end of every scan. This changes nothing in the world.
  void on_scan_end(ScanKind kind);
  [[nodiscard]] Instant next_time() const { return next_time_; }
  /// Whether a change in the world could make it act.
  [[nodiscard]] bool is_watching() const;

  [[nodiscard]] std::size_t steps_done() const { return steps_done_; }
  /// False once a drill has ended, even if steps remain.
  [[nodiscard]] bool has_steps_left() const;
  [[nodiscard]] const std::vector<Failure>& failures() const { return failures_; }
  /// Call at the end of the run. Checks the `finally` rules, and what is unfinished.
  void conclude();

  /// Adds the time and the last frames.
  [[nodiscard]] Failure completed(Failure failure, Position position) const;
  /// Call before the world is loaded, since a task may have borrowed a line of it.
  void drop_tasks();
  void serialize(Archive& archive);

 private:
  /// The state of one event.
  struct EventState {
    std::deque<Instant> due;
    bool was_true = false;
    bool has_fired = false;
    std::unique_ptr<Task> task;
  };

  void check(const std::vector<Rule>& rules, std::string_view section);
  void check_always();
  void notice();
  void judge_drill(const DrillRunner& drill_runner);
  void notice(const Event& event, EventState& state);
  static Instant next_firing(const Event& event, const EventState& state);
  // Each is true if it did anything.
  bool follow(const Event& event, EventState& state);
  void fire(const Event& event, EventState& state);
  bool take_step();
  bool act_by_hand();
  bool finishes(std::unique_ptr<Task>& task, const Action& action);

  [[nodiscard]] std::unique_ptr<Task> task_for(const Event& event) const;
  [[nodiscard]] std::unique_ptr<Task> task_for_step() const;
  void fail(Failure failure, Position position);
  void plan();

  const Script& script_;
  std::optional<Duration> longest_wait_;
  ActionContext context_;
  World& world_;
  std::vector<EventState> event_states_;  ///< one for each event
  std::size_t steps_done_ = 0;
  std::unique_ptr<Task> step_;
  bool has_unchecked_scan_ = true;  ///< at first, the PLCs' start-up scans
  Instant next_time_;
  std::vector<Failure> failures_;
};

}  // namespace ttyplc
