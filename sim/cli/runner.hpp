#pragma once

#include <functional>
#include <string>
#include <vector>

#include "base/wall_clock.hpp"
#include "sim/cli/busy_poll.hpp"
#include "sim/cli/connection.hpp"
#include "sim/cli/pace.hpp"
#include "sim/control/api.hpp"
#include "sim/ports/port.hpp"

namespace ttyplc::cli {

/// Opens a simulation's ports, and keeps it in step with the wall clock.
class Runner final : public control::Driver, private Connection::Owner {
 public:
  struct Hooks {
    /// Virtual time is about to catch up with this wall time.
    std::function<void(WallTime)> on_wake;
    /// Some twenty times a second at least, between requests.
    std::function<void()> on_pause;
    /// A device's port, or the simulator itself, has something that the user should know.
    std::function<void(std::string_view device, std::string_view text)> on_warning;
  };

  /// If it is strict, a host with the wrong settings gets what it would on a cable.
  Runner(io::Loop& loop, Simulation& simulation, const Pace& pace, bool is_strict, Hooks hooks);

  /// Until stop(), the pace's end or a failure.
  void run();
  [[nodiscard]] bool is_out_of_time() const { return simulation_.now() >= pace_.end(); }
  /// Serves what a host wrote just before it ended.
  void take_the_rest();
  void handle(const io::Request& request, const std::shared_ptr<control::Caller>& caller);

  [[nodiscard]] std::string port_of(std::size_t line) const override;
  [[nodiscard]] double speed() const override { return pace_.speed(); }
  void set_speed(double speed) override;
  void rush_to(Instant time, std::function<bool()> is_wanted) override;
  void follow_jump(Instant from) override;
  void stop() override { is_stopping_ = true; }

 private:
  struct Rush {
    Instant time;
    std::function<bool()> is_wanted;
  };

  void host_sends(Line& line, std::string_view bytes, LineError line_error) override;
  void on_change(bool must_follow_line) override;
  void on_warning(std::string_view device, std::string_view text) override {
    hooks_.on_warning(device, text);
  }

  [[nodiscard]] bool is_over() const;
  void catch_up();
  void give_up_lost_time();
  void wake();
  void plan_wake();
  void wake_at(WallTime time);

  io::Loop& loop_;
  Simulation& simulation_;
  Pace pace_;
  Hooks hooks_;
  io::Timer timer_;
  std::unique_ptr<PortOpener> opener_;
  std::vector<std::unique_ptr<Connection>> connections_;

  BusyPoll busy_poll_;
  std::vector<Rush> rushes_;
  WallTime woke_at_;
  WallTime planned_wake_ = WallTime::max();
  bool is_behind_ = false;
  bool has_lost_time_ = false;
  bool is_stopping_ = false;
};

}  // namespace ttyplc::cli
