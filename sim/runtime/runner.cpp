#include "sim/runtime/runner.hpp"

#include <algorithm>
#include <utility>

namespace ttyplc::runtime {
namespace {

// The runner wakes this often even with no traffic, so that a machine's messages appear on time.
constexpr Duration max_sleep = 50ms;
constexpr Duration max_sleep_while_caller_waits = 2ms;
// Virtual time catches up in slices. After `max_catch_up`, ports and signals get their turn.
constexpr Duration catch_up_slice = 100ms;
constexpr Duration max_catch_up = 2ms;
constexpr Duration max_lag = 1s;

// With many lines, a wake and a write for each character would take more than a core. So the
// runner handles all that is due in one wake, and writes replies in batches, as a UART's FIFO does.
constexpr std::size_t max_lines_without_batches = 16;
constexpr std::size_t uart_fifo_size = 16;
constexpr Duration min_sleep_per_line = 1us;
constexpr Duration longest_min_sleep = 200us;
// Nor does it update every port at every wake. The interval grows with the number of lines, so the
// work per second stays the same. Requests and replies do not wait for these updates.
constexpr Duration port_update_interval_per_line = 20us;

}  // namespace

Runner::Runner(io::Loop& loop, Simulation& simulation, const ScaledClock& clock, bool is_strict,
               Listener& listener)
    : loop_(loop),
      simulation_(simulation),
      clock_(clock),
      listener_(listener),
      timer_(loop),
      opener_(make_port_opener(loop)) {
  const std::vector<LineSpec>& lines = simulation.scenario().lines;
  raise_file_limit_for_ports(lines.size());
  Connection::Options options{.is_strict = is_strict};
  min_sleep_ = std::min(std::ssize(lines) * min_sleep_per_line, longest_min_sleep);
  if (lines.size() > max_lines_without_batches) {
    options.batch_size = uart_fifo_size;
    port_update_interval_ = std::ssize(lines) * port_update_interval_per_line;
  }
  Connection::Owner& owner = *this;
  for (const LineSpec& spec : lines) {
    Line& line = simulation.world().line(connections_.size());
    connections_.emplace_back(std::make_unique<Connection>(owner, *opener_, spec, line, options))
        ->update_port();
  }
  simulation.world().scale_idle_timeout(std::max(speed(), 1.0));
}

void Runner::host_sends(Line& line, std::string_view bytes, LineError line_error) {
  catch_up();
  // At speed 0 no time passes, so the reply cannot wait for the wire or the scan.
  const bool is_paused = speed() == 0;
  simulation_.host_sends(line, bytes, is_paused, line_error);
  if (is_paused || line.timing() == Timing::instant) busy_poll_.note_request(woke_at_);
}

void Runner::on_hang_up() {
  next_port_update_ = {};
  wake_at(woke_at_);
}

std::string Runner::port_of(std::size_t line) const {
  return connections_.at(line)->port().address();
}

bool Runner::is_over() const { return is_stopping_ || simulation_.is_over() || is_out_of_time(); }

void Runner::run() {
  clock_.align(WallClock::now(), simulation_.now());
  wake();
  while (!is_over()) {
    if (busy_poll_.has_started() && busy_poll_.should_poll(WallClock::now())) {
      loop_.poll();
    } else {
      loop_.run_one();
    }
  }
}

void Runner::serve_remaining() {
  catch_up();
  for (const auto& connection : connections_) connection->port().read_remaining();
  simulation_.hurry_hosts();
}

void Runner::handle(const io::Request& request, const std::shared_ptr<control::Caller>& caller) {
  catch_up();
  control::handle(request, caller, simulation_, *this);
  // If the request has hung up a line, its port must be gone before the caller can look.
  if (request.method != "GET") next_port_update_ = {};
  wake();
}

void Runner::set_speed(double speed) {
  clock_.set_speed(speed);
  clock_.align(woke_at_, simulation_.now());
  simulation_.world().scale_idle_timeout(std::max(speed, 1.0));
  has_lost_time_ = false;
  if (speed == 0) simulation_.hurry_hosts();
}

void Runner::fast_forward_to(Instant time, std::function<bool()> is_wanted) {
  fast_forwards_.push_back({std::min(time, clock_.end()), std::move(is_wanted)});
}

void Runner::follow_jump(Instant from) {
  fast_forwards_.clear();
  clock_.move_end(simulation_.now() - from);
  clock_.align(WallClock::now(), simulation_.now());
}

void Runner::catch_up() {
  woke_at_ = WallClock::now();
  std::erase_if(fast_forwards_, [](const FastForward& each) { return !each.is_wanted(); });
  Instant due = clock_.virtual_time(woke_at_);
  for (const FastForward& each : fast_forwards_) due = std::max(due, each.until);

  do {
    simulation_.advance_to(std::min(due, simulation_.now() + catch_up_slice));
    is_behind_ = simulation_.now() < due && !simulation_.is_over();
  } while (is_behind_ && WallClock::now() - woke_at_ < max_catch_up);

  if (!fast_forwards_.empty()) {
    clock_.align(woke_at_, simulation_.now());
    next_port_update_ = {};  // any fault may have begun or ended in the time that was skipped
  } else if (is_behind_ && woke_at_ - clock_.wall_time(simulation_.now(), woke_at_) > max_lag) {
    give_up_lost_time();
  }
}

/// No scan is ever skipped. If the computer is too slow, virtual time slows down instead.
void Runner::give_up_lost_time() {
  clock_.align(woke_at_, simulation_.now());
  if (std::exchange(has_lost_time_, true)) return;
  listener_.on_warning(
      "", fmt::format(
              "this computer is not keeping up with a speed of {:g}, so virtual time runs slower",
              speed()));
}

void Runner::wake() {
  planned_wake_ = WallTime::max();
  catch_up();
  const bool are_ports_due = woke_at_ >= next_port_update_;
  if (are_ports_due) update_ports();
  listener_.on_tick(woke_at_);
  plan_wake();
  if (!are_ports_due) wake_at(next_port_update_);
}

void Runner::update_ports() {
  next_port_update_ = woke_at_ + port_update_interval_;
  for (const auto& connection : connections_) connection->update_port();
}

void Runner::plan_wake() {
  const Instant next = std::min(simulation_.next_traffic(), clock_.end());
  const bool caller_waits = simulation_.has_external_actions() && speed() != 0;
  const WallTime latest = woke_at_ + (caller_waits ? max_sleep_while_caller_waits : max_sleep);
  wake_at(is_behind_ ? woke_at_ : std::max(woke_at_ + min_sleep_, clock_.wall_time(next, latest)));
}

/// Setting the timer costs a system call, so a wake that is already early enough is not moved.
void Runner::wake_at(WallTime time) {
  if (time >= planned_wake_) return;
  planned_wake_ = time;
  timer_.at(time, [this] { wake(); });
}

}  // namespace ttyplc::runtime
