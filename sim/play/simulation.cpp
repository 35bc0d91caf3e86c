#include "sim/play/simulation.hpp"

#include <algorithm>
#include <utility>

#include "sim/play/stored.hpp"

namespace ttyplc {
namespace {

constexpr Duration longest_wait_in_test = 1h;

}  // namespace

Simulation::Simulation(const Scenario& scenario, const Options& options, JournalHistory& history)
    : scenario_(scenario),
      options_(options),
      history_(history),
      world_(scenario.world, options.timing, history),
      drill_runner_(scenario.drill ? std::make_unique<DrillRunner>(*scenario.drill, world_, history)
                                   : nullptr),
      script_runner_(scenario.script,
                     options.ends_with_steps ? std::optional(longest_wait_in_test) : std::nullopt,
                     context()),
      first_seed_(scenario.world.seed),
      firings_undone_(scenario.world.devices.size()) {
  world_.observe_devices(*this);
  script_runner_.react();
}

/// Timed scans of several PLCs may end at the same moment, and a rule that compares them must see
/// them together. So those are judged by react(), which follows. An instant scan is judged now,
/// because the next one may undo it.
void Simulation::on_scan_end(std::size_t device, ScanKind kind) {
  script_runner_.on_scan_end(device);
  if (kind == ScanKind::timed || is_catching_up_others_) return;
  script_runner_.notice();
  notice_passing_state();
}

/// One action may change several PLCs. A rule that compares them must not see only one react.
void Simulation::before_instant_scan(std::size_t device) {
  if (is_catching_up_others_) return;
  script_runner_.notice();
  if (!script_runner_.compares_devices()) return;
  is_catching_up_others_ = true;
  for (Device& other : world_.devices()) {
    if (&other != &world_.devices()[device] && other.has_unscanned_change()) other.scan_instantly();
  }
  is_catching_up_others_ = false;
}

void Simulation::after_instant_reply() {
  if (!is_serving_host_ || !script_runner_.has_news()) return;
  is_serving_host_ = false;  // an event may cause instant replies of its own
  script_runner_.react();
  is_serving_host_ = true;
}

void Simulation::on_request_served(std::size_t device, std::span<const Extent> written) {
  script_runner_.on_request_served(device, written);
  if (!is_world_stepping_) notice_passing_state();
}

void Simulation::notice_passing_state() {
  script_runner_.notice_passing_state();
  for (RunningAction& running : external_actions_) running.task.notice();
}

bool Simulation::is_over() const {
  return !script_runner_.failures().empty() ||
         (options_.ends_with_steps && !script_runner_.has_steps_left() &&
          (!drill_runner_ || !drill_runner_->record().is_running()));
}

void Simulation::advance_lazily_to(Instant time) {
  if (script_runner_.is_watching() || has_external_actions() || is_over()) {
    advance_to(time);
  } else {
    world_.advance_lazily_to(time);
  }
}

void Simulation::advance_to(Instant time) {
  world_.catch_up_all();
  while (!is_over()) {
    Instant next = std::min(world_.next_event(), script_runner_.next_time());
    for (const RunningAction& running : external_actions_)
      next = std::min(next, running.task.deadline());
    if (next > time) {
      world_.advance_to(time);
      return;
    }
    is_world_stepping_ = true;
    world_.step_to(next);
    is_world_stepping_ = false;
    react();
  }
}

Instant Simulation::next_traffic() {
  Instant next = std::min(world_.next_traffic(), script_runner_.next_time());
  for (const RunningAction& running : external_actions_)
    next = std::min(next, running.task.deadline());
  return next;
}

void Simulation::react() {
  script_runner_.react();
  for (auto running = external_actions_.begin(); running != external_actions_.end();) {
    if (is_finished(*running)) {
      if (running->task.deadline() <= now()) script_runner_.on_time_reached();
      external_actions_.erase(running);
    } else if (is_over() || (!running->task.hurry_line() && !script_runner_.has_news())) {
      ++running;
      continue;
    }
    // What it did may be what the script, or an earlier action, is waiting for.
    script_runner_.react();
    running = external_actions_.begin();
  }
}

void Simulation::host_sends(Line& line, std::string_view bytes, bool at_once,
                            LineError line_error) {
  world_.catch_up(line);
  line.begin_host_write();
  // Two requests may come in one piece. Going byte by byte lets the script act between them.
  const bool is_watched = (script_runner_.is_watching() || has_external_actions()) &&
                          (at_once || line.timing() == Timing::instant);
  const std::size_t piece = is_watched ? 1 : bytes.size();
  for (; !bytes.empty() && !is_over(); bytes.remove_prefix(piece)) {
    const std::uint64_t entries_before = history_.last_number();
    is_serving_host_ = true;
    line.host_sends(bytes.substr(0, piece), line_error);
    if (at_once) line.hurry();
    is_serving_host_ = false;
    if (is_watched && history_.last_number() != entries_before) react();
  }
}

void Simulation::hurry_hosts() {
  world_.catch_up_all();
  is_serving_host_ = true;
  for (Line& line : world_.lines()) {
    if (line.is_host_waiting()) line.hurry();
  }
  is_serving_host_ = false;
  react();
}

void Simulation::begin(ExternalAction external, bool at_once) {
  ++external_actions_begun_;
  if (auto* send = std::get_if<action::Send>(&external.action.what)) send->is_instant |= at_once;
  if (!external.spelling.empty()) {
    recording_.add(now(), external.spelling);
    script_runner_.on_time_reached();  // as it will be for the event that replays this
  }
  const Task::Options options{.awaits_end = external.awaits_end && !at_once};
  external_actions_.emplace_back(std::move(external), options, context());
  react();
}

bool Simulation::is_finished(RunningAction& running) {
  if (!running.external.is_wanted()) return true;
  if (!running.task.proceed()) return false;
  if (const auto& failure = running.task.failure()) {
    // A failed action changed nothing, so it is not recorded. But a failed `send` was still sent.
    if (!running.external.spelling.empty() &&
        !std::holds_alternative<action::Send>(running.external.action.what))
      recording_.remove_last();
    running.external.on_done(tl::unexpected(script_runner_.completed(*failure, {}).describe()));
  } else {
    running.external.on_done(running.task.reply());
  }
  return true;
}

void Simulation::abandon_external_actions(std::string_view why) {
  for (const RunningAction& running : external_actions_)
    running.external.on_done(
        failure("{} was not finished when {}", running.external.action.text, why));
  external_actions_.clear();
}

const std::vector<Failure>& Simulation::conclude() {
  const std::vector<Failure>& failures = script_runner_.failures();
  abandon_external_actions(failures.empty() ? "the run ended"
                                            : "the run failed " + failures.front().headline());
  script_runner_.conclude(options_.ends_with_steps);
  for (Line& line : world_.lines()) line.end_run();
  return script_runner_.failures();
}

Simulation::Firings Simulation::firings() {
  Firings all = firings_undone_;
  for (std::size_t i = 0; i < all.size(); ++i) {
    for (const auto& [fault, fired] : world_.devices()[i].faults().firings())
      all[i][fault] += static_cast<std::int64_t>(fired);
  }
  return all;
}

/// The summary must count the faults that fired in this run, wherever time jumps to.
void Simulation::jump_to(const Archive::Fields& state) {
  script_runner_.scan_last_requests();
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
  if (drill_runner_) archive("drill", *drill_runner_);
  archive("script", script_runner_);
  archive("by_hand", recording_);
  archive("errands_begun", external_actions_begun_);
}

Archive::Fields Simulation::save() {
  Archive archive;
  serialize(archive);
  return archive.take();
}

void Simulation::load(const Archive::Fields& state) {
  script_runner_.drop_tasks();
  Archive archive(state);
  serialize(archive);
}

std::string Simulation::snapshot() { return seal(snapshot_format, {scenario_.yaml, save()}); }

Result<void> Simulation::restore(std::string_view snapshot) {
  return open_snapshot(snapshot, scenario_.yaml).and_then([this](const Archive::Fields& state) {
    return restore(state);
  });
}

Result<void> Simulation::restore(const Archive::Fields& state) {
  try {
    JournalHistory unread;
    Simulation(scenario_, options_, unread).load(state);
  } catch (const Archive::Damage& damage) {
    return failure("it is damaged: {}", damage.what());
  } catch (const Archive::Mismatch& mismatch) {
    return failure("{}", mismatch.what());
  }
  abandon_external_actions("a snapshot was restored");
  jump_to(state);
  history_.record(now(), "", Topic::action, "restore a snapshot");
  return {};
}

void Simulation::reset(std::optional<std::uint64_t> seed) {
  abandon_external_actions("the simulator was reset");
  Scenario afresh = scenario_;
  afresh.world.seed = first_seed_ = seed.value_or(first_seed_);
  JournalHistory unread;
  jump_to(Simulation(afresh, options_, unread).save());
  history_.record(now(), "", Topic::action, "reset");
}

}  // namespace ttyplc
