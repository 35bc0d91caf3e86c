#include "sim/cli/runner.hpp"

#include <algorithm>
#include <csignal>
#include <deque>

#include <boost/asio/io_context.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/asio/steady_timer.hpp>

#include "sim/cli/vigil.hpp"
#include "sim/ports/port.hpp"

namespace ttyplc::cli {
namespace {

namespace asio = boost::asio;
using ErrorCode = boost::system::error_code;
using WallClock = std::chrono::steady_clock;

// With no traffic the world still wakes this often, so that a machine's news is not held back.
constexpr Duration longest_sleep = 50ms;
// Catching up is done in slices, and for only so long at once, so that ports and signals are seen.
constexpr Duration slice = 100ms;
constexpr Duration longest_turn = 5ms;
constexpr Duration longest_lag = 1s;

class Runner {
 public:
  Runner(World& world, const Pace& pace, Trace& trace, const RunnerHooks& hooks)
      : world_(world), pace_(pace), trace_(trace), hooks_(hooks) {
    // Under nohup the hang-up is ignored already, and must stay so.
    if (std::signal(SIGHUP, SIG_IGN) != SIG_IGN) signals_.add(SIGHUP);
    signals_.async_wait([this](ErrorCode /*error*/, int /*signal*/) { loop_.stop(); });
  }

  void run(const Scenario& scenario) {
    std::vector<std::string> addresses;
    addresses.reserve(scenario.lines.size());
    for (const LineSpec& spec : scenario.lines) {
      Line& line = world_.line(connections_.size());
      addresses.push_back(connections_.emplace_back(*this, spec, line).port().address());
    }
    hooks_.on_ready(addresses);
    wall_origin_ = WallClock::now();
    wake();
    while (!loop_.stopped()) {
      if (vigil_.is_kept(WallClock::now())) {
        loop_.poll();
      } else {
        loop_.run_one();
      }
    }
  }

 private:
  /// A port and its line.
  class Connection final : private Port::Listener {
   public:
    Connection(Runner& runner, const LineSpec& spec, Line& line)
        : runner_(runner),
          name_(spec.owner),
          line_(line),
          port_(runner.opener_->open(spec, *this)) {
      line_.connect(*port_);
    }

    [[nodiscard]] Port& port() { return *port_; }

   private:
    [[nodiscard]] std::size_t room() const override { return line_.room(); }
    [[nodiscard]] SerialFormat format() const override { return line_.format(); }

    void on_bytes(std::string_view bytes) override {
      runner_.catch_up();
      line_.host_sends(bytes);
      if (line_.timing() == Timing::instant) runner_.vigil_.note_request(WallClock::now());
      runner_.plan_wake();
    }

    void on_host_left() override {
      line_.host_leaves();
      runner_.plan_wake();
    }

    void on_warning(std::string_view text) override { runner_.hooks_.on_warning(name_, text); }

    Runner& runner_;
    std::string name_;
    Line& line_;
    std::unique_ptr<Port> port_;
  };

  [[nodiscard]] Instant virtual_time(WallTime wall) const {
    const double due_s = in_seconds(wall - wall_origin_) * pace_.speed;
    const Duration left = pace_.end - virtual_origin_;
    return due_s < in_seconds(left) ? virtual_origin_ + from_seconds(due_s) : pace_.end;
  }

  /// The wall time for a virtual one, or `latest` if that comes first.
  [[nodiscard]] WallTime wall_time(Instant time, WallTime latest) const {
    if (time > virtual_time(latest) || pace_.speed == 0) return latest;
    // A nanosecond late, so that rounding cannot make the wake come to nothing.
    return wall_origin_ + from_seconds(in_seconds(time - virtual_origin_) / pace_.speed) + 1ns;
  }

  void catch_up() {
    woke_at_ = WallClock::now();
    trace_.set_wall_time(woke_at_);
    const Instant due = virtual_time(woke_at_);
    do {
      world_.advance_to(std::min(due, world_.now() + slice));
    } while (world_.now() < due && WallClock::now() - woke_at_ < longest_turn);

    is_behind_ = world_.now() < due;
    if (is_behind_ && woke_at_ - wall_time(world_.now(), woke_at_) > longest_lag)
      give_up_lost_time();
  }

  /// No scan is ever skipped, so when the computer is too slow it is the clock that gives way.
  void give_up_lost_time() {
    wall_origin_ = woke_at_;
    virtual_origin_ = world_.now();
    if (std::exchange(has_lost_time_, true)) return;
    hooks_.on_warning("", fmt::format("this computer is not keeping up with a speed of {:g}, so "
                                      "virtual time runs slower",
                                      pace_.speed));
  }

  void wake() {
    planned_wake_ = WallTime::max();
    catch_up();
    if (world_.now() >= pace_.end) loop_.stop();
    for (Connection& connection : connections_) connection.port().resume();
    plan_wake();
  }

  /// Setting the timer costs a system call, so a wake that is early enough is left as it is.
  void plan_wake() {
    const Instant next = std::min(world_.next_traffic(), pace_.end);
    const WallTime when = is_behind_ ? woke_at_ : wall_time(next, woke_at_ + longest_sleep);
    if (when >= planned_wake_) return;
    planned_wake_ = when;
    timer_.expires_at(when);
    timer_.async_wait([this](ErrorCode error) {
      if (!error) wake();
    });
  }

  World& world_;
  Pace pace_;
  Trace& trace_;
  const RunnerHooks& hooks_;

  asio::io_context loop_{1};
  // Before the ports, so that no signal can end the program while it has a link to remove.
  asio::signal_set signals_{loop_, SIGINT, SIGTERM};
  asio::steady_timer timer_{loop_};
  std::unique_ptr<PortOpener> opener_ = make_port_opener(loop_);
  std::deque<Connection> connections_;

  Vigil vigil_;
  WallTime wall_origin_;
  Instant virtual_origin_;
  WallTime woke_at_;
  WallTime planned_wake_ = WallTime::max();
  bool is_behind_ = false;
  bool has_lost_time_ = false;
};

}  // namespace

void serve(const Scenario& scenario, World& world, const Pace& pace, Trace& trace,
           const RunnerHooks& hooks) {
  // A reader of the trace that goes away must not take the ports with it.
  static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
  Runner(world, pace, trace, hooks).run(scenario);
}

}  // namespace ttyplc::cli
