#pragma once

#include <optional>
#include <string>

#include "devices/api/machine.hpp"
#include "devices/cutter/axis_driver.hpp"
#include "devices/cutter/plan.hpp"

namespace ttyplc::cutter {

/// The cutter's PLC program. It accepts commands, runs plans and raises alarms.
class CutterControl final : public Logic {
 public:
  struct Start {
    double rapid_mm_s = 0;
    std::optional<PerAxis<double>> known_position_mm;  ///< none if the cutter must be homed
  };

  CutterControl(const Start& start, const Io& io, const Registers& registers);

  void scan(Memory& memory, Duration elapsed, Logger& logger) override;
  void restart(const Memory& memory) override;
  void serialize(Archive& archive) override;

 private:
  struct Rejection {
    Refusal code;
    std::string why;
  };

  // Commands: commands.cpp
  void take_commands(const Scan& scan);
  /// Carries out a command, and returns a description for the log.
  tl::expected<std::string, Rejection> carry_out(Command command, const Memory& memory);
  tl::expected<std::string, Rejection> begin_job(Command command, const Memory& memory);
  std::string stop_job();

  // The sequence: control.cpp
  [[nodiscard]] Phase phase() const {
    return segment_ < plan_.segments.size() ? plan_.segments[segment_].phase : Phase::idle;
  }
  [[nodiscard]] bool is_running() const { return phase() != Phase::idle && !paused_; }
  [[nodiscard]] bool is_cut_job() const { return phase() != Phase::idle && plan_.wheel_rpm != 0; }
  [[nodiscard]] bool is_up_to_speed(const Memory& memory) const;
  [[nodiscard]] bool may_feed(const Memory& memory) const;
  void run_plan(const Scan& scan);
  bool run_segment(const Segment& segment, const Scan& scan);
  bool feed(const Segment& segment, const Scan& scan);
  void end_job();
  void write_outputs(Memory& memory) const;
  void write_registers(const Scan& scan);

  // Alarms: alarms.cpp
  void watch_for_alarms(const Scan& scan);
  [[nodiscard]] Alarm persistent_cause(const Memory& memory) const;
  void watch_limits(const Scan& scan);
  void raise(Alarm alarm, const Scan& scan);

  Io io_;
  Registers registers_;
  double rapid_mm_s_;
  PerAxis<AxisDriver> axes_;
  bool homed_;

  Plan plan_;
  std::size_t segment_ = 0;
  Phase logged_phase_ = Phase::idle;
  bool is_stopping_ = false;
  bool paused_ = false;
  bool done_ = false;
  bool wheel_on_ = false;
  double feed_share_ = 1;  ///< below 1 while an overload is slowing the feed
  int progress_percent_ = 0;
  int slices_done_ = 0;

  Alarm alarm_ = Alarm::none;
  Duration overloaded_for_{};
  Duration dry_for_{};
  Duration slow_for_{};
  bool was_at_limit_ = false;
  SecondCounter heartbeat_;
};

}  // namespace ttyplc::cutter
