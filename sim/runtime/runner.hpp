#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "base/wall_clock.hpp"
#include "sim/control/api.hpp"
#include "sim/io/loop.hpp"
#include "sim/ports/port.hpp"
#include "sim/runtime/busy_poll.hpp"
#include "sim/runtime/connection.hpp"
#include "sim/runtime/scaled_clock.hpp"

namespace ttyplc::runtime {

/// Opens a simulation's ports, and keeps its virtual time in step with the wall clock.
class Runner final : public control::Driver, private Connection::Owner {
 public:
  class Listener : public Interface {
   public:
    /// Called between requests, at least twenty times a second.
    virtual void on_tick(WallTime now) = 0;
    /// `device` is empty for a warning about the simulator itself.
    virtual void on_warning(std::string_view port, std::string_view text) = 0;
  };

  /// With `is_strict`, the bytes of a host that has the wrong serial settings are garbled.
  Runner(io::Loop& loop, Simulation& simulation, Review& review, const ScaledClock& clock,
         bool is_strict, Listener& listener);

  /// Returns after stop(), at the clock's end, or when an expectation fails.
  void run();
  [[nodiscard]] bool is_out_of_time() const { return simulation_.now() >= clock_.end(); }
  /// Serves the requests that a host sent just before it ended.
  void serve_remaining();
  void handle(const control::ParsedRequest& request,
              const std::shared_ptr<control::Caller>& caller);

  [[nodiscard]] std::string port_of(std::size_t line) const override;
  [[nodiscard]] const Review& review() const override { return review_; }
  [[nodiscard]] double speed() const override { return clock_.speed(); }
  void set_speed(double speed) override;
  void fast_forward_to(Instant time, std::function<bool()> is_wanted) override;
  void follow_jump(Instant from) override;
  void stop() override { is_stopping_ = true; }

 private:
  /// A request to run at full speed until some virtual time.
  struct FastForward {
    Instant until;
    std::function<bool()> is_wanted;
  };

  /// Which devices must reach the present. It makes a difference only with many lines.
  enum class Devices : std::uint8_t { none, those_needed, all };

  void host_sends(Line& line, std::string_view bytes, LineError line_error) override;
  void catch_up_line(Line& line) override;
  void host_leaves(Line& line) override;
  void on_host_activity() override { plan_wake(); }
  void on_hang_up() override;
  void on_warning(std::string_view port, std::string_view text) override {
    listener_.on_warning(port, text);
  }

  void on_wrong_settings(const std::string& port, std::string text) override;
  void on_second_host(const std::string& port, std::string text) override;

  [[nodiscard]] bool is_over() const;
  void catch_up(Devices devices);
  void give_up_lost_time();
  void wake();
  void update_ports();
  void plan_wake();
  void wake_at(WallTime time);

  io::Loop& loop_;
  Simulation& simulation_;
  Review& review_;
  ScaledClock clock_;
  Listener& listener_;
  io::Timer timer_;
  std::unique_ptr<PortOpener> opener_;
  std::vector<std::unique_ptr<Connection>> connections_;
  bool has_many_lines_ = false;
  Duration min_sleep_{};

  BusyPoll busy_poll_;
  std::vector<FastForward> fast_forwards_;
  WallTime woke_at_;  ///< when catch_up() last began
  WallTime planned_wake_ = WallTime::max();
  WallTime ports_updated_until_;  ///< with many lines; reset it to update all at the next wake
  WallTime next_sample_;
  std::size_t next_port_ = 0;
  bool is_behind_ = false;
  bool has_lost_time_ = false;
  bool is_stopping_ = false;
};

}  // namespace ttyplc::runtime
