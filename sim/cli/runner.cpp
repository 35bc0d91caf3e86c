#include "sim/cli/runner.hpp"

#include <algorithm>
#include <utility>

namespace ttyplc::cli {
namespace {

// With no traffic the world still wakes this often, so that a machine's news is not held back.
constexpr Duration longest_sleep = 50ms;
constexpr Duration longest_sleep_for_caller = 2ms;
// Catching up is done in slices, and for only so long at once, so that ports and signals are seen.
constexpr Duration catch_up_slice = 100ms;
constexpr Duration longest_turn = 2ms;
constexpr Duration longest_lag = 1s;

// With many lines, a wake and a write for each character would take more than a core.
constexpr Duration min_sleep_per_line = 1us;
constexpr std::size_t max_lines_by_character = 16;
constexpr std::size_t uart_fifo = 16;

}  // namespace

Runner::Runner(io::Loop& loop, Simulation& simulation, const Pace& pace, bool is_strict,
               Hooks hooks)
    : loop_(loop),
      simulation_(simulation),
      pace_(pace),
      hooks_(std::move(hooks)),
      timer_(loop),
      opener_(make_port_opener(loop)) {
  const std::vector<LineSpec>& lines = simulation.scenario().lines;
  raise_file_limit_for_ports(lines.size());
  const Connection::Manner manner{is_strict, lines.size() > max_lines_by_character ? uart_fifo : 1};
  Connection::Owner& owner = *this;
  for (const LineSpec& spec : lines) {
    Line& line = simulation.world().line(connections_.size());
    connections_.emplace_back(std::make_unique<Connection>(owner, *opener_, spec, line, manner))
        ->follow_line();
  }
  simulation.world().scale_idle_timeout(std::max(speed(), 1.0));
}

void Runner::host_sends(Line& line, std::string_view bytes, LineError line_error) {
  catch_up();
  // Where time stands, a wait would never end.
  const bool time_stands = speed() == 0;
  simulation_.host_sends(line, bytes, time_stands, line_error);
  if (time_stands || line.timing() == Timing::instant) busy_poll_.note_request(WallClock::now());
}

void Runner::on_change(bool must_follow_line) {
  if (must_follow_line) wake_at(woke_at_);
  plan_wake();
}

std::string Runner::port_of(std::size_t line) const {
  return connections_.at(line)->port().address();
}

bool Runner::is_over() const { return is_stopping_ || simulation_.is_over() || is_out_of_time(); }

void Runner::run() {
  pace_.align(WallClock::now(), simulation_.now());
  wake();
  while (!is_over()) {
    if (busy_poll_.is_kept(WallClock::now())) {
      loop_.poll();
    } else {
      loop_.run_one();
    }
  }
}

void Runner::take_the_rest() {
  catch_up();
  for (const auto& connection : connections_) connection->port().read_remaining();
  simulation_.hurry_hosts();
}

void Runner::handle(const io::Request& request, const std::shared_ptr<control::Caller>& caller) {
  catch_up();
  control::handle(request, caller, simulation_, *this);
  // At once, so that a port has vanished by the time that the caller can look.
  wake();
}

void Runner::set_speed(double speed) {
  pace_.set_speed(speed);
  pace_.align(woke_at_, simulation_.now());
  simulation_.world().scale_idle_timeout(std::max(speed, 1.0));
  has_lost_time_ = false;
  if (speed == 0) simulation_.hurry_hosts();
}

void Runner::rush_to(Instant time, std::function<bool()> is_wanted) {
  rushes_.push_back({std::min(time, pace_.end()), std::move(is_wanted)});
}

void Runner::follow_jump(Instant from) {
  rushes_.clear();
  pace_.move_end(simulation_.now() - from);
  pace_.align(WallClock::now(), simulation_.now());
}

void Runner::catch_up() {
  woke_at_ = WallClock::now();
  hooks_.on_wake(woke_at_);
  std::erase_if(rushes_, [](const Rush& rush) { return !rush.is_wanted(); });
  const Instant paced = pace_.virtual_time(woke_at_);
  Instant due = paced;
  for (const Rush& rush : rushes_) due = std::max(due, rush.time);

  do {
    simulation_.advance_to(std::min(due, simulation_.now() + catch_up_slice));
    is_behind_ = simulation_.now() < due && !simulation_.is_over();
  } while (is_behind_ && WallClock::now() - woke_at_ < longest_turn);

  if (!rushes_.empty()) {
    pace_.align(woke_at_, simulation_.now());
  } else if (is_behind_ && woke_at_ - pace_.wall_time(simulation_.now(), woke_at_) > longest_lag) {
    give_up_lost_time();
  }
}

/// No scan is ever skipped, so when the computer is too slow it is the clock that gives way.
void Runner::give_up_lost_time() {
  pace_.align(woke_at_, simulation_.now());
  if (std::exchange(has_lost_time_, true)) return;
  hooks_.on_warning(
      "", fmt::format(
              "this computer is not keeping up with a speed of {:g}, so virtual time runs slower",
              speed()));
}

void Runner::wake() {
  planned_wake_ = WallTime::max();
  catch_up();
  for (const auto& connection : connections_) connection->follow_line();
  hooks_.on_pause();
  plan_wake();
}

void Runner::plan_wake() {
  const Instant next = std::min(simulation_.next_traffic(), pace_.end());
  const bool is_awaited = simulation_.has_external_actions() && speed() != 0;
  const WallTime soonest = woke_at_ + (std::ssize(connections_) * min_sleep_per_line);
  const WallTime latest = woke_at_ + (is_awaited ? longest_sleep_for_caller : longest_sleep);
  wake_at(is_behind_ ? woke_at_ : std::max(soonest, pace_.wall_time(next, latest)));
}

/// Setting the timer costs a system call, so a wake that is early enough is left as it is.
void Runner::wake_at(WallTime time) {
  if (time >= planned_wake_) return;
  planned_wake_ = time;
  timer_.at(time, [this] { wake(); });
}

}  // namespace ttyplc::cli
