#pragma once

#include <optional>
#include <string>

#include "devices/api/machine.hpp"
#include "devices/lift/design.hpp"
#include "devices/lift/io.hpp"
#include "devices/lift/positioner.hpp"
#include "devices/lift/registers.hpp"
#include "devices/lift/surface_tracker.hpp"

namespace ttyplc::lift {

/// The lift's PLC program. It accepts commands, runs jobs and raises alarms.
class LiftControl final : public Logic {
 public:
  LiftControl(const Design& design, const Io& io, const Panel& panel, const Registers& registers);

  void scan(Memory& memory, Duration elapsed, Logger& logger) override;
  void restart(const Memory& memory) override;
  void serialize(Archive& archive) override;

 private:
  /// The target of a job.
  struct Goal {
    int surface = 0;  ///< 0 keeps the current surface
    int height_mm = 0;
    bool is_return = false;  ///< a return to the origin, which does not count as a job
  };

  struct Request {
    Command command;
    bool from_panel;
    Goal goal;
  };

  struct Rejection {
    Refusal code;
    std::string why;
  };

  // Commands: commands.cpp
  void take_commands(const Scan& scan);
  [[nodiscard]] std::optional<Rejection> check_request(const Request& request,
                                                       const Memory& memory) const;
  [[nodiscard]] std::optional<Rejection> check_goal(const Goal& goal, const Memory& memory) const;
  void carry_out(const Request& request, const Scan& scan);

  // The sequence: control.cpp
  [[nodiscard]] Step next_step() const;
  [[nodiscard]] int stock_for_step() const;
  void begin(Step step, const Scan& scan);
  void run_step(const Scan& scan);
  bool has_reached_origin(const Scan& scan);
  bool has_arrived(Positioner::Progress progress, std::optional<Bit> proof, const Scan& scan);
  bool has_slid(bool is_there, const Scan& scan);
  void finish_job(const Scan& scan);
  void end_job();
  void write_outputs(const Scan& scan);
  void write_registers(const Scan& scan);

  // Alarms: alarms.cpp
  void watch_for_alarms(const Scan& scan);
  [[nodiscard]] Alarm persistent_cause(const Memory& memory) const;
  [[nodiscard]] bool is_overtravelling(const Memory& memory);
  [[nodiscard]] bool has_lost_host(const Scan& scan);
  void raise(Alarm alarm, const Scan& scan);

  [[nodiscard]] bool is_running() const { return step_ != Step::idle && !paused_; }
  [[nodiscard]] bool is_at_origin(const Memory& memory) const;

  Design design_;
  Io io_;
  Panel panel_;
  Registers registers_;
  Positioner positioner_;
  SurfaceTracker surfaces_;

  Goal goal_;
  Step step_ = Step::idle;
  bool paused_ = false;
  bool done_ = false;
  Alarm alarm_ = Alarm::none;
  bool is_recovering_ = false;  ///< it has not been at the origin since the last alarm
  Duration sliding_for_{};
  Duration job_time_{};
  SecondCounter heartbeat_;

  unsigned buttons_held_ = 0;
  bool was_at_limit_ = false;
  bool must_report_lost_position_;
  std::uint16_t host_beat_ = 0;
  Duration since_host_beat_{};
};

}  // namespace ttyplc::lift
