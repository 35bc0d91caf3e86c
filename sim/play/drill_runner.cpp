#include "sim/play/drill_runner.hpp"

#include <algorithm>

namespace ttyplc {
namespace {

// Other entries have a lower limit than the trainee's actions. Otherwise a host that is refused
// again and again could fill the timeline.
constexpr std::size_t max_other_entries = 1000;
constexpr std::size_t max_timeline_entries = 2000;

}  // namespace

DrillRunner::DrillRunner(const Drill& drill, World& world, JournalHistory& history)
    : drill_(drill), world_(world), history_(history) {
  Random random(world.seed(), "drill");
  record_.fault_index = random.below(static_cast<unsigned>(drill.faults.size()));
  delay_ = from_seconds(
      random.between(in_seconds(picked_fault().earliest), in_seconds(picked_fault().latest)));
}

Result<void> DrillRunner::handle(const action::Trainee& what) {
  const bool begins = what.move == action::Trainee::Move::begin;
  if (record_.ending) return failure("the drill is over. A reset brings it back");
  if (begins && record_.is_running()) return failure("the drill has begun already");
  if (!begins && !record_.is_running()) return failure("the drill has not begun");
  return carry_out(what).map([this] { react(); });
}

Result<void> DrillRunner::carry_out(const action::Trainee& what) {
  using enum action::Trainee::Move;
  switch (what.move) {
    case begin:
      record_.begun = world_.now();
      entries_read_ = history_.last_number();
      log("The drill begins");
      break;
    case report:
      if (record_.noticed != never) return failure("the problem has been reported already");
      if (notice()) log("Trouble reported");
      break;
    case hint: return give_hint();
    case give_up: end(Drill::Ending::given_up, "The trainee gave up"); break;
    case diagnosis: return diagnose(what.choice);
    case repair: return begin_repair(what.choice);
  }
  return {};
}

bool DrillRunner::notice() {
  if (record_.injected == never) {
    ++record_.false_alarms;
    log("False alarm: nothing was wrong");
    return false;
  }
  record_.noticed = std::min(record_.noticed, world_.now());
  return true;
}

Result<void> DrillRunner::diagnose(std::size_t diagnosis) {
  if (record_.diagnosed != never) return failure("the cause has been named already");
  if (std::ranges::count(record_.wrong_diagnoses, diagnosis) > 0)
    return failure("that has been ruled out already");
  if (!notice()) return {};
  const bool is_right = diagnosis == picked_fault().diagnosis;
  if (is_right) {
    record_.diagnosed = world_.now();
  } else {
    record_.wrong_diagnoses.push_back(diagnosis);
  }
  log(fmt::format("{} diagnosis: {}", is_right ? "Right" : "Wrong",
                  drill_.diagnoses[diagnosis].label));
  return {};
}

Result<void> DrillRunner::begin_repair(std::size_t repair) {
  if (repair_) return failure("a repair is under way: {}", drill_.repairs[repair_->repair].label);
  if (record_.injected != never) notice();
  repair_ = {repair, world_.now() + drill_.repairs[repair].takes};
  log("Repair begun: " + drill_.repairs[repair].label);
  return {};
}

Result<void> DrillRunner::give_hint() {
  if (record_.hints_taken == drill_.hints.size()) return failure("there are no more hints");
  log("Hint: " + drill_.hints[record_.hints_taken++].text);
  return {};
}

bool DrillRunner::react() {
  const std::uint64_t entries_before = history_.last_number();
  if (record_.is_running()) inject_when_due();
  check_safety(drill_.never);
  follow_repair();
  if (record_.is_running()) judge();
  if (record_.is_running()) write_timeline();
  return history_.last_number() != entries_before;
}

Instant DrillRunner::next_time() const {
  if (!record_.is_running()) return never;
  return std::min({deadline(), record_.injected == never ? inject_at_ : never,
                   repair_ ? repair_->done : never});
}

void DrillRunner::inject_when_due() {
  if (record_.injected != never) return;
  const std::optional<Expression>& when = picked_fault().when;
  if (inject_at_ == never && (!when || when->holds(world_))) inject_at_ = world_.now() + delay_;
  if (inject_at_ > world_.now()) return;
  record_.injected = world_.now();
  if (const auto done = world_.inject(picked_fault().inject.device, picked_fault().inject.fault);
      !done)
    history_.record(world_.now(), "", Topic::warning, done.error());
}

void DrillRunner::check_safety() {
  check_safety(drill_.never);
  if (repair_) check_safety(drill_.repairs[repair_->repair].safety_rules);
}

void DrillRunner::check_safety(const std::vector<Drill::SafetyRule>& safety_rules) {
  for (const auto& [when, why] : safety_rules) {
    if (record_.is_running() && (!when || when->holds(world_)))
      end(Drill::Ending::unsafe, "Unsafe: " + why);
  }
}

void DrillRunner::follow_repair() {
  if (!repair_) return;
  const Drill::Repair& repair = drill_.repairs[repair_->repair];
  const bool is_done = repair_->done <= world_.now();
  check_safety(repair.safety_rules);
  if (!record_.is_running() || !is_done) return;

  repair_.reset();
  bool has_cleared = false;
  for (const action::Clear& clear : repair.clears)
    has_cleared |= world_.clear(clear.device, clear.fault);
  if (!has_cleared) ++record_.needless_repairs;
  log(fmt::format("{}: {}", has_cleared ? "Repair done" : "Repair found nothing to fix",
                  repair.label));
}

void DrillRunner::judge() {
  const bool was_injected = record_.injected != never;
  const bool is_at_goal = was_injected && drill_.goal.holds(world_);
  has_missed_goal_ |= was_injected && !is_at_goal;
  if (is_at_goal && has_missed_goal_ && !repair_) {
    const action::Inject& inject = picked_fault().inject;
    record_.was_fault_still_active =
        world_.devices()[inject.device].faults().has(inject.fault.type->name);
    record_.recovered = world_.now();
    if (record_.score(drill_) >= drill_.pass_mark) {
      end(Drill::Ending::passed, "The goal was reached");
    } else {
      end(Drill::Ending::low_score,
          fmt::format("The goal was reached, but the pass mark is {}", drill_.pass_mark));
    }
  } else if (world_.now() >= deadline()) {
    end(Drill::Ending::out_of_time,
        was_injected ? "The time ran out" : "The time ran out before the fault occurred");
  }
}

void DrillRunner::end(Drill::Ending ending, std::string verdict) {
  repair_.reset();
  record_.ending = ending;
  record_.ended = world_.now();
  record_.verdict = std::move(verdict);
  log(record_.verdict);
  write_timeline();
}

void DrillRunner::log(std::string_view text) {
  history_.record(world_.now(), "", Topic::drill, text);
}

/// The simulator treats the emergency stop as a fault, but the timeline shows it as a button.
DrillRecord::TimelineEntry DrillRunner::timeline_entry_for(const Record& entry) const {
  const Topic topic = entry.topic.value_or(Topic::routine);
  const bool is_the_drills_fault =
      entry.time == record_.injected && picked_fault().inject.fault.type->name == "e-stop";
  if (topic == Topic::fault && entry.text == "inject e-stop" && !is_the_drills_fault)
    return {entry.time, Topic::drill, "Emergency stop pressed"};
  if (topic == Topic::fault && entry.text == "e-stop is over")
    return {entry.time, Topic::drill, "Emergency stop released"};
  return {entry.time, topic, entry.text};
}

void DrillRunner::write_timeline() {
  if (entries_read_ == history_.last_number()) return;
  for (const Record* entry : history_.notes_after(entries_read_)) {
    const bool is_shown = entry->topic != Topic::routine && entry->topic != Topic::firing &&
                          entry->topic != Topic::handshake && entry->topic != Topic::finding;
    const std::size_t maximum =
        entry->topic == Topic::drill ? max_timeline_entries : max_other_entries;
    if (is_shown && (record_.ending || record_.timeline.size() < maximum))
      record_.timeline.push_back(timeline_entry_for(*entry));
  }
  entries_read_ = history_.last_number();
}

void RunningRepair::serialize(Archive& archive) {
  archive("repair", repair);
  archive("done", done);
}

void DrillRunner::serialize(Archive& archive) {
  record_.serialize(archive, drill_);
  archive("delay", delay_);
  archive("strike_at", inject_at_);
  archive("has_missed_goal", has_missed_goal_);
  archive("repair", repair_);
  archive.require(!repair_ || (repair_->repair < drill_.repairs.size() && record_.is_running()),
                  "repair");
  if (archive.is_loading()) entries_read_ = history_.last_number();
}

}  // namespace ttyplc
