#include "sim/play/director.hpp"

#include <algorithm>
#include <utility>

#include "base/text.hpp"

namespace ttyplc {
namespace {

constexpr std::size_t frames_shown = 5;
constexpr std::size_t max_cues_waiting = 4096;
// Events may set one another off. Any that go on doing so have to wait for the next scan.
constexpr int max_rounds = 16;

}  // namespace

Director::Director(const Script& script, std::optional<Duration> longest_wait, const Stage& stage)
    : script_(script),
      longest_wait_(longest_wait),
      stage_(stage),
      world_(stage.world),
      cues_(script.events.size()) {
  for (std::size_t i = 0; i < cues_.size(); ++i) {
    const Event& event = script.events[i];
    if (const auto first = event.at ? event.at : event.every) cues_[i].due.emplace_back(*first);
  }
}

bool Director::has_steps_left() const {
  return steps_done_ < script_.steps.size() &&
         (stage_.examiner == nullptr || !stage_.examiner->record().ending);
}

bool Director::is_watching() const {
  return stage_.examiner != nullptr || has_steps_left() || !script_.events.empty() ||
         !script_.always.empty();
}

void Director::react() {
  if (!failures_.empty()) return;
  if (!script_.always.empty() && std::exchange(scans_checked_, world_.scans()) != world_.scans())
    check(script_.always, "always");

  do {
    bool has_acted = true;
    for (int round = 0; has_acted && round < max_rounds; ++round) {
      has_acted = stage_.examiner != nullptr && stage_.examiner->react();
      for (std::size_t i = 0; i < cues_.size() && failures_.empty(); ++i)
        has_acted |= follow(script_.events[i], cues_[i]);
    }
  } while (take_step() || act_by_hand());
  plan();
}

void Director::check(const std::vector<Rule>& rules, std::string_view section) {
  for (const auto& [condition, position] : rules) {
    if (condition.holds(world_)) continue;
    fail({fmt::format("{}: {} is not true", section, printable(condition.text())),
          {condition.describe_values(world_)}},
         position);
  }
}

void Director::notice() {
  for (std::size_t i = 0; i < cues_.size(); ++i) notice(script_.events[i], cues_[i]);
  if (step_) step_->notice();
}

void Director::notice(const Event& event, Cue& cue) {
  if (!event.when || (event.once && cue.has_fired)) return;
  const bool was_true = std::exchange(cue.was_true, event.when->holds(world_));
  if (!cue.was_true || was_true || cue.due.size() >= max_cues_waiting) return;
  cue.due.push_back(world_.now() + event.after);
  cue.has_fired = true;
}

bool Director::follow(const Event& event, Cue& cue) {
  notice(event, cue);
  const bool has_finished = cue.task && finishes(cue.task, event.action);
  if (event.is_by_hand || next_firing(event, cue) > world_.now()) return has_finished;
  fire(event, cue);
  return true;
}

bool Director::act_by_hand() {
  for (std::size_t i = 0; i < cues_.size() && failures_.empty(); ++i) {
    const Event& event = script_.events[i];
    if (!event.is_by_hand || next_firing(event, cues_[i]) > world_.now()) continue;
    fire(event, cues_[i]);
    return true;
  }
  return false;
}

void Director::fire(const Event& event, Cue& cue) {
  if (event.every) cue.due.push_back(cue.due.front() + *event.every);
  cue.due.pop_front();
  if (cue.task) return;
  cue.task = task_for(event);
  finishes(cue.task, event.action);
  notice();  // the next event may undo what this one did
}

/// While its last `send` is under way, a periodic event misses its turn, and any other waits.
Instant Director::next_firing(const Event& event, const Cue& cue) {
  return cue.due.empty() || (cue.task && !event.every) ? never : cue.due.front();
}

bool Director::take_step() {
  if (!failures_.empty() || !has_steps_left()) return false;
  if (!step_) step_ = task_for_step();
  if (!finishes(step_, script_.steps[steps_done_]) || !failures_.empty()) return false;
  ++steps_done_;
  return true;
}

bool Director::finishes(std::unique_ptr<Task>& task, const Action& action) {
  if (!task->proceed()) return false;
  if (const auto& failure = task->failure()) fail(*failure, action.position);
  task.reset();
  return true;
}

std::unique_ptr<Task> Director::task_for(const Event& event) const {
  const Task::Manner manner{.is_routine = event.every.has_value(), .awaits_end = false};
  return std::make_unique<Task>(event.action, manner, stage_);
}

std::unique_ptr<Task> Director::task_for_step() const {
  return std::make_unique<Task>(script_.steps[steps_done_],
                                Task::Manner{.longest_wait = longest_wait_}, stage_);
}

void Director::plan() {
  if (!has_steps_left()) step_.reset();
  next_time_ = step_ ? step_->deadline() : never;
  if (stage_.examiner != nullptr) next_time_ = std::min(next_time_, stage_.examiner->next_time());
  for (std::size_t i = 0; i < cues_.size(); ++i) {
    const Instant firing = next_firing(script_.events[i], cues_[i]);
    if (firing > world_.now()) next_time_ = std::min(next_time_, firing);
    if (cues_[i].task) next_time_ = std::min(next_time_, cues_[i].task->deadline());
  }
}

void Director::conclude() {
  // An event's `send` that is under way still has its reply judged.
  for (std::size_t i = 0; i < cues_.size() && failures_.empty(); ++i) {
    const Action& action = script_.events[i].action;
    const auto* send = std::get_if<action::Send>(&action.what);
    if (!cues_[i].task || send == nullptr || !send->reply || send->within) continue;
    Line& line = world_.line_of(send->device);
    while (cues_[i].task && !line.is_quiet() && !line.is_host_stopped()) {
      line.hurry();
      finishes(cues_[i].task, action);
    }
  }
  if (!failures_.empty()) return;
  if (step_ && script_.steps_must_finish)
    fail(step_->unfinished(), script_.steps[steps_done_].position);
  check(script_.always, "always");
  check(script_.finally, "finally");
  if (stage_.examiner != nullptr) judge_drill(*stage_.examiner);
}

void Director::judge_drill(const Examiner& examiner) {
  const DrillRecord& record = examiner.record();
  const Drill& drill = examiner.drill();
  if (record.is_running()) fail({"the drill was not finished when the run ended"}, drill.position);
  if (record.ending && record.ending != drill.expected) {
    fail({fmt::format("the drill's ending is {}, and should be {}", to_string(*record.ending),
                      to_string(drill.expected)),
          {printable(record.verdict),
           record.ending == Drill::Ending::out_of_time ? drill.goal.describe_values(world_) : ""}},
         drill.position);
  }
}

Failure Director::completed(Failure failure, Position position) const {
  failure.position = position;
  failure.time = world_.now();
  failure.last_frames = stage_.logbook.last_frames(frames_shown);
  return failure;
}

void Director::fail(Failure failure, Position position) {
  stage_.logbook.record(world_.now(), "", Topic::failure, failure.what);
  failures_.push_back(completed(std::move(failure), position));
}

void Director::drop_tasks() {
  step_.reset();
  for (Cue& cue : cues_) cue.task.reset();
}

void Director::serialize(Archive& archive) {
  const auto serialize_task = [&](std::unique_ptr<Task>& task, bool can_be, const auto& make) {
    bool is_there = task != nullptr;
    archive("task?", is_there, false, can_be);
    if (is_there && !task) task = make();
    if (is_there) archive("task", *task);
  };
  archive("steps_done", steps_done_, std::size_t{0}, script_.steps.size());
  serialize_task(step_, steps_done_ < script_.steps.size(), [&] { return task_for_step(); });
  for (std::size_t i = 0; i < cues_.size(); ++i) {
    archive.within(fmt::format("events/{}", i), [&] {
      archive.list("due", cues_[i].due);
      archive("was_true", cues_[i].was_true);
      archive("has_fired", cues_[i].has_fired);
      serialize_task(cues_[i].task, true, [&] { return task_for(script_.events[i]); });
    });
  }
  if (!archive.is_loading()) return;
  scans_checked_ = world_.scans();
  plan();
}

}  // namespace ttyplc
