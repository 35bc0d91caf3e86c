#include "sim/runtime/runner.hpp"

#include <algorithm>
#include <utility>

#include "sim/io/system.hpp"

namespace ttyplc::runtime {
namespace {

// The runner wakes this often even with no traffic, so that a machine's messages appear on time.
constexpr Duration max_sleep = 50ms;
constexpr Duration max_sleep_while_caller_waits = 2ms;
// Virtual time catches up in slices. After `max_catch_up`, ports and signals get their turn.
constexpr Duration catch_up_slice = 100ms;
constexpr Duration max_catch_up = 2ms;
constexpr Duration max_lag = 1s;
constexpr Duration sample_interval = 20ms;

// With many lines, a wake and a write for each character would take more than a core. So the
// runner handles all that is due in one wake, and writes replies in batches, as a UART's FIFO does.
constexpr std::size_t max_lines_without_batches = 16;
constexpr std::size_t uart_fifo_size = 16;
// With still more lines, the batches are as large as the packets of a USB serial adapter.
constexpr std::size_t max_lines_with_small_batches = 256;
constexpr std::size_t usb_packet_size = 64;
constexpr Duration min_sleep_per_line = 1us;
constexpr Duration longest_min_sleep = 100us;
// Nor does it update every port at every wake: the ports take turns, one in each such interval.
// Requests and replies do not wait for these updates.
constexpr Duration port_update_interval = 50us;

}  // namespace

Runner::Runner(io::Loop& loop, Simulation& simulation, Review& review, const ScaledClock& clock,
               bool is_strict, Listener& listener)
    : loop_(loop),
      simulation_(simulation),
      review_(review),
      clock_(clock),
      listener_(listener),
      timer_(loop),
      opener_(make_port_opener(loop)),
      busy_poll_(io::usable_cores()) {
  const std::vector<LineSpec>& lines = simulation.scenario().lines;
  raise_file_limit_for_ports(lines.size());
  Connection::Options options{.is_strict = is_strict};
  min_sleep_ = std::min(std::ssize(lines) * min_sleep_per_line, longest_min_sleep);
  has_many_lines_ = lines.size() > max_lines_without_batches;
  if (has_many_lines_) {
    options.batch_size =
        lines.size() > max_lines_with_small_batches ? usb_packet_size : uart_fifo_size;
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
  catch_up(Devices::none);  // the simulation does it for this line
  // At speed 0 no time passes, so the reply cannot wait for the wire or the scan.
  const bool is_paused = speed() == 0;
  simulation_.host_sends(line, bytes, is_paused, line_error);
  if (is_paused || line.timing() == Timing::instant) busy_poll_.note_request(woke_at_);
}

void Runner::catch_up_line(Line& line) {
  catch_up(Devices::none);
  simulation_.world().catch_up(line);
}

void Runner::host_leaves(Line& line) {
  simulation_.world().catch_up(line);
  line.host_leaves();
}

void Runner::on_hang_up() {
  ports_updated_until_ = {};
  wake_at(woke_at_);
}

void Runner::on_wrong_settings(const std::string& port, std::string text) {
  review_.on_wrong_settings(simulation_.now(), port, std::move(text));
}

void Runner::on_second_host(const std::string& port, std::string text) {
  review_.on_second_host(simulation_.now(), port, std::move(text));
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
  simulation_.world().catch_up_all();
}

void Runner::serve_remaining() {
  catch_up(Devices::all);
  for (const auto& connection : connections_) connection->port().read_remaining();
  simulation_.hurry_hosts();
}

void Runner::handle(const control::ParsedRequest& request,
                    const std::shared_ptr<control::Caller>& caller) {
  catch_up(Devices::all);
  control::handle(request, caller, simulation_, *this);
  // If the request has hung up a line, its port must be gone before the caller can look.
  if (request.method != "GET") ports_updated_until_ = {};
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

void Runner::catch_up(Devices devices) {
  woke_at_ = WallClock::now();
  std::erase_if(fast_forwards_, [](const FastForward& each) { return !each.is_wanted(); });
  Instant due = clock_.virtual_time(woke_at_);
  for (const FastForward& each : fast_forwards_) due = std::max(due, each.until);

  do {
    const Instant next = std::min(due, simulation_.now() + catch_up_slice);
    if (has_many_lines_ && devices != Devices::all) {
      simulation_.advance_lazily_to(next);
      if (devices == Devices::those_needed || next < due) simulation_.world().catch_up_some();
    } else {
      simulation_.advance_to(next);
    }
    is_behind_ = simulation_.now() < due && !simulation_.is_over();
  } while (is_behind_ && WallClock::now() - woke_at_ < max_catch_up);

  if (!fast_forwards_.empty()) {
    clock_.align(woke_at_, simulation_.now());
    ports_updated_until_ = {};  // any fault may have begun or ended in the time that was skipped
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
  catch_up(Devices::those_needed);
  update_ports();
  if (review_.wants_samples() && woke_at_ >= next_sample_) {
    next_sample_ = woke_at_ + sample_interval;
    review_.sample(simulation_.world());
  }
  listener_.on_tick(woke_at_);
  plan_wake();
}

void Runner::update_ports() {
  std::size_t count = connections_.size();
  if (has_many_lines_) {
    const auto turns = (woke_at_ - ports_updated_until_) / port_update_interval;
    count = std::min(count, static_cast<std::size_t>(turns));
    ports_updated_until_ += turns * port_update_interval;
  }
  for (; count > 0; --count) {
    connections_[next_port_]->update_port();
    next_port_ = (next_port_ + 1) % connections_.size();
  }
}

void Runner::plan_wake() {
  const Instant next = std::min(simulation_.next_traffic(), clock_.end());
  const bool caller_waits = simulation_.has_external_actions() && speed() != 0;
  const WallTime latest = woke_at_ + (caller_waits ? max_sleep_while_caller_waits : max_sleep);
  const bool has_work_left = is_behind_ || (has_many_lines_ && next <= simulation_.now());
  wake_at(has_work_left ? woke_at_
                        : std::max(woke_at_ + min_sleep_, clock_.wall_time(next, latest)));
}

/// Setting the timer costs a system call, so a wake that is already early enough is not moved.
void Runner::wake_at(WallTime time) {
  if (time >= planned_wake_) return;
  planned_wake_ = time;
  timer_.at(time, [this] { wake(); });
}

}  // namespace ttyplc::runtime
