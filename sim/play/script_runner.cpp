#include "sim/play/script_runner.hpp"

#include <algorithm>
#include <utility>

#include "base/text.hpp"

namespace ttyplc {
namespace {

constexpr std::size_t frames_shown = 5;
constexpr std::size_t max_firings_waiting = 4096;
// Events may trigger each other. After this many rounds, the rest wait for the next scan.
constexpr int max_rounds = 16;

}  // namespace

ScriptRunner::ScriptRunner(const Script& script, std::optional<Duration> longest_wait,
                           const ActionContext& context)
    : script_(script),
      longest_wait_(longest_wait),
      context_(context),
      world_(context.world),
      event_states_(script.events.size()) {
  for (std::size_t i = 0; i < event_states_.size(); ++i) {
    const Event& event = script.events[i];
    if (const auto first = event.at ? event.at : event.every)
      event_states_[i].due.emplace_back(*first);
  }
}

bool ScriptRunner::has_steps_left() const {
  return steps_done_ < script_.steps.size() &&
         (context_.drill_runner == nullptr || !context_.drill_runner->record().ending);
}

bool ScriptRunner::is_watching() const {
  return context_.drill_runner != nullptr || has_steps_left() || !script_.events.empty() ||
         !script_.always.empty();
}

void ScriptRunner::react() {
  if (!failures_.empty()) return;
  check_always();

  do {
    bool has_acted = true;
    for (int round = 0; has_acted && round < max_rounds; ++round) {
      has_acted = context_.drill_runner != nullptr && context_.drill_runner->react();
      for (std::size_t i = 0; i < event_states_.size() && failures_.empty(); ++i)
        has_acted |= follow(script_.events[i], event_states_[i]);
    }
  } while (take_step() || act_by_hand());
  plan();
}

/// Timed scans of several PLCs may end at the same moment, and a rule that compares them must see
/// them together. So those wait for react(), which follows. An instant scan is judged now, because
/// the next one may undo it.
void ScriptRunner::on_scan_end(ScanKind kind) {
  has_unchecked_scan_ = true;
  if (kind == ScanKind::timed || !failures_.empty()) return;
  check_always();
  notice();
}

void ScriptRunner::check_always() {
  if (std::exchange(has_unchecked_scan_, false)) check(script_.always, "always");
}

void ScriptRunner::check(const std::vector<Rule>& rules, std::string_view section) {
  for (const auto& [condition, position] : rules) {
    if (condition.holds(world_)) continue;
    fail({fmt::format("{}: {} is not true", section, printable(condition.text())),
          {condition.describe_values(world_)}},
         position);
  }
}

void ScriptRunner::notice() {
  for (std::size_t i = 0; i < event_states_.size(); ++i)
    notice(script_.events[i], event_states_[i]);
  if (step_) step_->notice();
}

void ScriptRunner::notice(const Event& event, EventState& state) {
  if (!event.when || (event.once && state.has_fired)) return;
  const bool was_true = std::exchange(state.was_true, event.when->holds(world_));
  if (!state.was_true || was_true || state.due.size() >= max_firings_waiting) return;
  state.due.push_back(world_.now() + event.after);
  state.has_fired = true;
}

bool ScriptRunner::follow(const Event& event, EventState& state) {
  notice(event, state);
  const bool has_finished = state.task && finishes(state.task, event.action);
  if (event.is_by_hand || next_firing(event, state) > world_.now()) return has_finished;
  fire(event, state);
  return true;
}

bool ScriptRunner::act_by_hand() {
  for (std::size_t i = 0; i < event_states_.size() && failures_.empty(); ++i) {
    const Event& event = script_.events[i];
    if (!event.is_by_hand || next_firing(event, event_states_[i]) > world_.now()) continue;
    fire(event, event_states_[i]);
    return true;
  }
  return false;
}

void ScriptRunner::fire(const Event& event, EventState& state) {
  if (event.every) state.due.push_back(state.due.front() + *event.every);
  state.due.pop_front();
  if (state.task) return;
  state.task = task_for(event);
  finishes(state.task, event.action);
  notice();  // the next event may undo what this one did
}

/// While its last `send` is under way, a periodic event misses its turn, and any other waits.
Instant ScriptRunner::next_firing(const Event& event, const EventState& state) {
  return state.due.empty() || (state.task && !event.every) ? never : state.due.front();
}

bool ScriptRunner::take_step() {
  if (!failures_.empty() || !has_steps_left()) return false;
  if (!step_) step_ = task_for_step();
  if (!finishes(step_, script_.steps[steps_done_]) || !failures_.empty()) return false;
  ++steps_done_;
  return true;
}

bool ScriptRunner::finishes(std::unique_ptr<Task>& task, const Action& action) {
  if (!task->proceed()) return false;
  if (const auto& failure = task->failure()) fail(*failure, action.position);
  task.reset();
  return true;
}

std::unique_ptr<Task> ScriptRunner::task_for(const Event& event) const {
  const Task::Options options{.is_routine = event.every.has_value(), .awaits_end = false};
  return std::make_unique<Task>(event.action, options, context_);
}

std::unique_ptr<Task> ScriptRunner::task_for_step() const {
  return std::make_unique<Task>(script_.steps[steps_done_],
                                Task::Options{.longest_wait = longest_wait_}, context_);
}

void ScriptRunner::plan() {
  if (!has_steps_left()) step_.reset();
  next_time_ = step_ ? step_->deadline() : never;
  if (context_.drill_runner != nullptr)
    next_time_ = std::min(next_time_, context_.drill_runner->next_time());
  for (std::size_t i = 0; i < event_states_.size(); ++i) {
    const Instant firing = next_firing(script_.events[i], event_states_[i]);
    if (firing > world_.now()) next_time_ = std::min(next_time_, firing);
    if (event_states_[i].task) next_time_ = std::min(next_time_, event_states_[i].task->deadline());
  }
}

void ScriptRunner::conclude() {
  // An event's `send` that is under way still has its reply judged.
  for (std::size_t i = 0; i < event_states_.size() && failures_.empty(); ++i) {
    const Action& action = script_.events[i].action;
    const auto* send = std::get_if<action::Send>(&action.what);
    if (!event_states_[i].task || send == nullptr || !send->reply || send->within) continue;
    Line& line = world_.line_of(send->to);
    while (event_states_[i].task && !line.is_quiet() && !line.is_host_stopped()) {
      line.hurry();
      finishes(event_states_[i].task, action);
    }
  }
  if (!failures_.empty()) return;
  if (step_ && script_.steps_must_finish)
    fail(step_->unfinished(), script_.steps[steps_done_].position);
  check(script_.always, "always");
  check(script_.finally, "finally");
  if (context_.drill_runner != nullptr) judge_drill(*context_.drill_runner);
}

void ScriptRunner::judge_drill(const DrillRunner& drill_runner) {
  const DrillRecord& record = drill_runner.record();
  const Drill& drill = drill_runner.drill();
  if (record.is_running()) fail({"the drill was not finished when the run ended"}, drill.position);
  if (record.ending && record.ending != drill.expected) {
    fail({fmt::format("the drill's ending is {}, and should be {}", to_string(*record.ending),
                      to_string(drill.expected)),
          {printable(record.verdict),
           record.ending == Drill::Ending::out_of_time ? drill.goal.describe_values(world_) : ""}},
         drill.position);
  }
}

Failure ScriptRunner::completed(Failure failure, Position position) const {
  failure.position = position;
  failure.time = world_.now();
  failure.last_frames = context_.history.last_frames(frames_shown);
  return failure;
}

void ScriptRunner::fail(Failure failure, Position position) {
  context_.history.record(world_.now(), "", Topic::failure, failure.what);
  failures_.push_back(completed(std::move(failure), position));
}

void ScriptRunner::drop_tasks() {
  step_.reset();
  for (EventState& state : event_states_) state.task.reset();
}

void ScriptRunner::serialize(Archive& archive) {
  const auto serialize_task = [&](std::unique_ptr<Task>& task, bool can_be, const auto& make) {
    bool is_there = task != nullptr;
    archive("task?", is_there, false, can_be);
    if (is_there && !task) task = make();
    if (is_there) archive("task", *task);
  };
  archive("steps_done", steps_done_, std::size_t{0}, script_.steps.size());
  serialize_task(step_, steps_done_ < script_.steps.size(), [&] { return task_for_step(); });
  for (std::size_t i = 0; i < event_states_.size(); ++i) {
    archive.within(fmt::format("events/{}", i), [&] {
      archive.list("due", event_states_[i].due);
      archive("was_true", event_states_[i].was_true);
      archive("has_fired", event_states_[i].has_fired);
      serialize_task(event_states_[i].task, true, [&] { return task_for(script_.events[i]); });
    });
  }
  if (!archive.is_loading()) return;
  has_unchecked_scan_ = false;
  plan();
}

}  // namespace ttyplc
