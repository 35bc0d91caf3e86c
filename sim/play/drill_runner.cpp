#include "sim/play/drill_runner.hpp"

#include <algorithm>

namespace ttyplc {
namespace {

// Other entries have a lower limit than the trainee's actions. Otherwise a host that is refused
// again and again could fill the timeline.
constexpr std::size_t max_moments_overheard = 1000;
constexpr std::size_t max_moments = 2000;

}  // namespace

DrillRunner::DrillRunner(const Drill& drill, World& world, JournalHistory& history)
    : drill_(drill), world_(world), history_(history) {
  Random random(world.seed(), "drill");
  record_.trouble = random.below(static_cast<unsigned>(drill.troubles.size()));
  delay_ =
      from_seconds(random.between(in_seconds(trouble().earliest), in_seconds(trouble().latest)));
}

Result<void> DrillRunner::hear(const action::Trainee& what) {
  const bool begins = what.move == action::Trainee::Move::begin;
  if (record_.ending) return failure("the drill is over. A reset brings it back");
  if (begins && record_.is_running()) return failure("the drill has begun already");
  if (!begins && !record_.is_running()) return failure("the drill has not begun");
  return obey(what).map([this] { react(); });
}

Result<void> DrillRunner::obey(const action::Trainee& what) {
  using enum action::Trainee::Move;
  switch (what.move) {
    case begin:
      record_.begun = world_.now();
      entries_read_ = history_.last_number();
      log("The drill begins");
      break;
    case report:
      if (record_.noticed != never) return failure("the trouble has been reported already");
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
  if (record_.struck == never) {
    ++record_.false_alarms;
    log("False alarm: nothing was wrong");
    return false;
  }
  record_.noticed = std::min(record_.noticed, world_.now());
  return true;
}

Result<void> DrillRunner::diagnose(std::size_t diagnosis) {
  if (record_.diagnosed != never) return failure("the cause has been named already");
  if (std::ranges::count(record_.ruled_out, diagnosis) > 0)
    return failure("that has been ruled out already");
  if (!notice()) return {};
  const bool is_right = diagnosis == trouble().diagnosis;
  if (is_right) {
    record_.diagnosed = world_.now();
  } else {
    record_.ruled_out.push_back(diagnosis);
  }
  log(fmt::format("{} diagnosis: {}", is_right ? "Right" : "Wrong",
                  drill_.diagnoses[diagnosis].label));
  return {};
}

Result<void> DrillRunner::begin_repair(std::size_t repair) {
  if (repair_) return failure("a repair is under way: {}", drill_.repairs[repair_->repair].label);
  if (record_.struck != never) notice();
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
  if (record_.is_running()) strike_when_due();
  watch_for(drill_.never);
  follow_repair();
  if (record_.is_running()) judge();
  if (record_.is_running()) write_timeline();
  return history_.last_number() != entries_before;
}

Instant DrillRunner::next_time() const {
  if (!record_.is_running()) return never;
  return std::min(
      {deadline(), record_.struck == never ? strike_at_ : never, repair_ ? repair_->done : never});
}

void DrillRunner::strike_when_due() {
  if (record_.struck != never) return;
  const std::optional<Expression>& when = trouble().when;
  if (strike_at_ == never && (!when || when->holds(world_))) strike_at_ = world_.now() + delay_;
  if (strike_at_ > world_.now()) return;
  record_.struck = world_.now();
  if (const auto done = world_.inject(trouble().inject.device, trouble().inject.fault); !done)
    history_.record(world_.now(), "", Topic::warning, done.error());
}

void DrillRunner::watch_for(const std::vector<Drill::Danger>& dangers) {
  for (const auto& [when, why] : dangers) {
    if (record_.is_running() && (!when || when->holds(world_)))
      end(Drill::Ending::unsafe, "Unsafe: " + why);
  }
}

void DrillRunner::follow_repair() {
  if (!repair_) return;
  const Drill::Repair& repair = drill_.repairs[repair_->repair];
  const bool is_done = repair_->done <= world_.now();
  watch_for(repair.dangers);
  if (!record_.is_running() || !is_done) return;

  repair_.reset();
  bool has_mended = false;
  for (const action::Clear& clear : repair.clears)
    has_mended |= world_.clear(clear.device, clear.fault);
  if (!has_mended) ++record_.needless_repairs;
  log(fmt::format("{}: {}", has_mended ? "Repair done" : "Repair found nothing to mend",
                  repair.label));
}

void DrillRunner::judge() {
  const bool has_struck = record_.struck != never;
  const bool is_at_goal = has_struck && drill_.goal.holds(world_);
  has_missed_goal_ |= has_struck && !is_at_goal;
  if (is_at_goal && has_missed_goal_ && !repair_) {
    const action::Inject& injected = trouble().inject;
    record_.has_left_fault =
        world_.devices()[injected.device].faults().has(injected.fault.type->name);
    record_.recovered = world_.now();
    if (record_.score(drill_) >= drill_.pass_mark) {
      end(Drill::Ending::passed, "The goal was reached");
    } else {
      end(Drill::Ending::low_score,
          fmt::format("The goal was reached, but the pass mark is {}", drill_.pass_mark));
    }
  } else if (world_.now() >= deadline()) {
    end(Drill::Ending::out_of_time,
        has_struck ? "The time ran out" : "The time ran out before the fault had struck");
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
DrillRecord::Moment DrillRunner::moment_of(const Record& entry) const {
  const Topic topic = entry.topic.value_or(Topic::routine);
  const bool is_the_trouble =
      entry.time == record_.struck && trouble().inject.fault.type->name == "e-stop";
  if (topic == Topic::fault && entry.text == "inject e-stop" && !is_the_trouble)
    return {entry.time, Topic::drill, "Emergency stop pressed"};
  if (topic == Topic::fault && entry.text == "e-stop is over")
    return {entry.time, Topic::drill, "Emergency stop released"};
  return {entry.time, topic, entry.text};
}

void DrillRunner::write_timeline() {
  if (entries_read_ == history_.last_number()) return;
  for (const Record* entry : history_.notes_after(entries_read_)) {
    const bool is_worth_telling = entry->topic != Topic::routine && entry->topic != Topic::firing &&
                                  entry->topic != Topic::handshake;
    const std::size_t maximum = entry->topic == Topic::drill ? max_moments : max_moments_overheard;
    if (is_worth_telling && (record_.ending || record_.timeline.size() < maximum))
      record_.timeline.push_back(moment_of(*entry));
  }
  entries_read_ = history_.last_number();
}

void RepairUnderWay::serialize(Archive& archive) {
  archive("repair", repair);
  archive("done", done);
}

void DrillRunner::serialize(Archive& archive) {
  record_.serialize(archive, drill_);
  archive("delay", delay_);
  archive("strike_at", strike_at_);
  archive("has_missed_goal", has_missed_goal_);
  archive("repair", repair_);
  archive.require(!repair_ || (repair_->repair < drill_.repairs.size() && record_.is_running()),
                  "repair");
  if (archive.is_loading()) entries_read_ = history_.last_number();
}

}  // namespace ttyplc
