#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "sim/engine/active_faults.hpp"
#include "sim/engine/agenda.hpp"
#include "sim/engine/journal.hpp"
#include "sim/engine/request_counts.hpp"
#include "sim/engine/spec.hpp"

namespace ttyplc {

/// What a world shares with its devices and lines.
struct WorldContext {
  Instant now;
  std::uint64_t scans = 0;  ///< counts on with each, of any device
  Agenda agenda;
};

/// A PLC and the machine behind it, going round the scan cycle.
class Device final : private Logger {
 public:
  /// The clockwork and the spec must outlive this.
  Device(const DeviceSpec& spec, std::uint64_t seed, WorldContext& context, Journal& journal);

  [[nodiscard]] const DeviceSpec& spec() const { return spec_; }
  [[nodiscard]] const std::string& name() const { return spec_.name; }
  [[nodiscard]] Controller& controller() const { return *controller_; }
  [[nodiscard]] const Memory& memory() const { return memory_; }
  [[nodiscard]] const Memory& terminals() const { return terminals_; }
  /// Null for a bare PLC.
  [[nodiscard]] Mechanics* mechanics() const { return machine_.mechanics.get(); }
  [[nodiscard]] RequestCounts& request_counts() { return request_counts_; }
  [[nodiscard]] bool has_power() const { return has_power_; }
  [[nodiscard]] std::string_view mode_name() const;
  [[nodiscard]] std::vector<Lamp> lamps() const;

  /// When the scan under way reaches its END.
  [[nodiscard]] Instant scan_end() const { return scan_end_; }
  /// Completes that scan, and begins the next.
  void finish_scan();
  /// An extra scan that takes no time, so that the program sees what a host has just written.
  void scan_in_no_time();
  /// Whether an action or a fault has changed something that no scan has seen yet.
  [[nodiscard]] bool is_disturbed() const { return is_disturbed_; }

  // By hand. An input's terminal moves too.
  void set(std::span<const Write> writes);
  void press(Bit bit, Instant until);
  void force(std::span<const Write> writes);
  void release(Extent extent);
  void turn_key(std::string_view mode);
  [[nodiscard]] const std::vector<Write>& forces() const { return forces_; }
  /// Puts back what force() holds, after something may have changed it.
  void hold_by_hand();

  Result<void> inject(const FaultSpec& fault);
  /// With no name, all of them.
  void clear(std::string_view fault);
  /// After one of these has fired, call plan_timers().
  [[nodiscard]] ActiveFaults& faults() { return faults_; }

  /// When a fault next ends, or a button is let go.
  [[nodiscard]] Instant next_timer() const { return next_timer_; }
  void run_timers();
  void plan_timers();

  void serialize(Archive& archive);

 private:
  struct LaterWrite {
    Instant time;
    Write write;

    void serialize(Archive& archive);
  };

  void wire_machine(std::uint64_t seed);
  void scan(Duration elapsed);
  void refresh_inputs();
  void hold();
  void log(Severity severity, std::string text) override;
  void refresh_inputs_among(Extent extent);
  // Faults: device_faults.cpp
  void follow_faults();
  void follow_power();
  void follow_wiring_and_machine();

  const DeviceSpec& spec_;
  WorldContext& context_;
  const Instant& now_;
  Journal& journal_;
  std::unique_ptr<Controller> controller_;
  Memory& memory_;
  Machine machine_;
  Logic* logic_ = nullptr;
  Memory terminals_;           ///< the wires, laid out as the PLC's image of them is
  std::vector<Write> inputs_;  ///< with masks, and no values
  std::vector<Word> outputs_;
  std::vector<Word> pulse_counts_;
  Instant scan_start_;
  Instant scan_end_;
  bool is_disturbed_ = false;
  RequestCounts request_counts_;

  std::vector<Write> forces_;
  std::vector<LaterWrite> later_writes_;
  Write unseen_release_{.mask = 0};  ///< of a button, since the last scan
  Instant next_timer_ = never;

  ActiveFaults faults_;
  bool has_power_ = true;
  std::string key_turned_from_;  ///< empty if no fault has turned it
  std::vector<Write> stuck_inputs_;
  std::vector<Write> stuck_outputs_;
};

}  // namespace ttyplc
