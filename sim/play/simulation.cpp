#include "sim/play/simulation.hpp"

#include <algorithm>

#include "sim/play/stored.hpp"

namespace ttyplc {
namespace {

constexpr Duration longest_wait_in_test = 1h;
constexpr int max_turns_hurried = 1000;

}  // namespace

Simulation::Simulation(const Scenario& scenario, const Options& options, Logbook& logbook)
    : scenario_(scenario),
      options_(options),
      logbook_(logbook),
      world_(scenario.world, options.timing, logbook),
      examiner_(scenario.drill ? std::make_unique<Examiner>(*scenario.drill, world_, logbook)
                               : nullptr),
      director_(scenario.script,
                options.ends_with_steps ? std::optional(longest_wait_in_test) : std::nullopt,
                stage()),
      first_seed_(scenario.world.seed),
      firings_undone_(scenario.world.devices.size()) {
  for (Line& line : world_.lines()) {
    line.before_instant_scan([this] {
      director_.notice();
      for (RunningErrand& running : errands_) running.task.notice();
    });
  }
  director_.react();
}

bool Simulation::is_over() const {
  return !director_.failures().empty() ||
         (options_.ends_with_steps && !director_.has_steps_left() &&
          (!examiner_ || !examiner_->record().is_running()));
}

void Simulation::advance_to(Instant time) {
  while (!is_over()) {
    Instant next = std::min(world_.next_event(), director_.next_time());
    for (const RunningErrand& running : errands_) next = std::min(next, running.task.deadline());
    if (next > time) {
      world_.advance_to(time);
      return;
    }
    world_.step_to(next);
    react();
  }
}

Instant Simulation::next_traffic() {
  Instant next = std::min(world_.next_traffic(), director_.next_time());
  for (const RunningErrand& running : errands_) next = std::min(next, running.task.deadline());
  return next;
}

void Simulation::react() {
  director_.react();
  for (auto running = errands_.begin(); running != errands_.end();) {
    if (!is_finished(*running)) {
      ++running;
      continue;
    }
    // What it did may be what the script, or an earlier errand, is waiting for.
    errands_.erase(running);
    director_.react();
    running = errands_.begin();
  }
}

void Simulation::host_sends(Line& line, std::string_view bytes, bool at_once, Flaw flaw) {
  // Byte by byte if need be, so that the script sees the scan between two requests that came as
  // one.
  const bool is_watched =
      (director_.is_watching() || has_errands()) && (at_once || line.timing() == Timing::instant);
  const std::size_t piece = is_watched ? 1 : bytes.size();
  for (; !bytes.empty() && !is_over(); bytes.remove_prefix(piece)) {
    const std::uint64_t entries_before = logbook_.last_number();
    line.host_sends(bytes.substr(0, piece), flaw);
    if (at_once) line.hurry();
    if (is_watched && logbook_.last_number() != entries_before) react();
  }
}

void Simulation::hurry_hosts() {
  for (Line& line : world_.lines()) {
    if (line.is_host_waiting()) line.hurry();
  }
  react();
}

void Simulation::begin(Errand errand, bool at_once) {
  ++errands_begun_;
  const auto* send = std::get_if<action::Send>(&errand.action.what);
  Line* hurried = at_once && send != nullptr ? &world_.line_of(send->device) : nullptr;
  if (!errand.spelling.empty()) recording_.add(now(), errand.spelling);
  const Task::Manner manner{.awaits_end = errand.awaits_end && !at_once};
  errands_.emplace_back(std::move(errand), manner, stage());
  react();
  // The script may have the line, and take it again, before this gets its turn.
  for (int turn = 0; turn < max_turns_hurried; ++turn) {
    if (hurried == nullptr || !has_errands() || hurried->is_quiet() || is_over()) break;
    hurried->hurry();
    react();
  }
}

bool Simulation::is_finished(RunningErrand& running) {
  if (!running.errand.is_wanted()) return true;
  if (!running.task.proceed()) return false;
  if (const auto& failure = running.task.failure()) {
    // Only a send can fail later than it began, and that has been sent all the same.
    if (!running.errand.spelling.empty() &&
        !std::holds_alternative<action::Send>(running.errand.action.what))
      recording_.take_back();
    running.errand.on_done(tl::unexpected(director_.completed(*failure, {}).describe()));
  } else {
    running.errand.on_done(running.task.reply());
  }
  return true;
}

void Simulation::abandon_errands(std::string_view why) {
  for (const RunningErrand& running : errands_)
    running.errand.on_done(failure("{} was not finished when {}", running.errand.action.text, why));
  errands_.clear();
}

const std::vector<Failure>& Simulation::conclude() {
  const std::vector<Failure>& failures = director_.failures();
  abandon_errands(failures.empty() ? "the run ended"
                                   : "the run failed " + failures.front().headline());
  director_.conclude();
  return director_.failures();
}

Simulation::Firings Simulation::firings() {
  Firings all = firings_undone_;
  for (std::size_t i = 0; i < all.size(); ++i) {
    for (const auto& [fault, fired] : world_.devices()[i].faults().firings())
      all[i][fault] += static_cast<std::int64_t>(fired);
  }
  return all;
}

/// The run's summary counts what really fired in it, whichever way time jumps.
void Simulation::jump_to(const Archive::Fields& state) {
  ++jumps_;
  firings_undone_ = firings();
  load(state);
  for (std::size_t i = 0; i < firings_undone_.size(); ++i) {
    for (const auto& [fault, fired] : world_.devices()[i].faults().firings())
      firings_undone_[i][fault] -= static_cast<std::int64_t>(fired);
  }
}

std::vector<Simulation::FaultCount> Simulation::fault_counts() {
  Firings by_device = firings();
  const auto expect = [&](const Action& action) {
    if (const auto* inject = std::get_if<action::Inject>(&action.what))
      by_device[inject->device].emplace(inject->fault.describe(), 0);
  };
  for (const Event& event : scenario_.script.events) expect(event.action);
  std::ranges::for_each(scenario_.script.steps, expect);

  std::vector<FaultCount> counts;
  for (std::size_t i = 0; i < by_device.size(); ++i) {
    for (const auto& [fault, fired] : by_device[i])
      counts.push_back({world_.devices()[i].name(), fault, static_cast<std::uint64_t>(fired)});
  }
  return counts;
}

void Simulation::serialize(Archive& archive) {
  world_.serialize(archive);
  if (examiner_) archive("drill", *examiner_);
  archive("script", director_);
  archive("by_hand", recording_);
  archive("errands_begun", errands_begun_);
}

Archive::Fields Simulation::save() {
  Archive archive;
  serialize(archive);
  return archive.take();
}

void Simulation::load(const Archive::Fields& state) {
  director_.drop_tasks();
  Archive archive(state);
  serialize(archive);
}

std::string Simulation::snapshot() { return seal(snapshot_format, {scenario_.yaml, save()}); }

Result<void> Simulation::restore(std::string_view snapshot) {
  const auto stored = unseal(snapshot_format, snapshot);
  if (!stored) return tl::unexpected(stored.error());
  if (!plays_alike(stored->owner, scenario_.yaml))
    return failure(
        "it is of another scenario. Run that one: its text is in the snapshot, under \"scenario\"");
  try {
    Logbook unread;
    Simulation(scenario_, options_, unread).load(stored->state);
  } catch (const Archive::Damage& damage) {
    return failure("it is damaged: {}", damage.what());
  } catch (const Archive::Mismatch& mismatch) {
    return failure("{}", mismatch.what());
  }
  abandon_errands("a snapshot was restored");
  jump_to(stored->state);
  logbook_.record(now(), "", Topic::action, "restore a snapshot");
  return {};
}

void Simulation::reset(std::optional<std::uint64_t> seed) {
  abandon_errands("the simulator was reset");
  Scenario afresh = scenario_;
  afresh.world.seed = first_seed_ = seed.value_or(first_seed_);
  Logbook unread;
  jump_to(Simulation(afresh, options_, unread).save());
  logbook_.record(now(), "", Topic::action, "reset");
}

}  // namespace ttyplc
