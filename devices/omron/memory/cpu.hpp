#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string_view>

#include "base/calendar.hpp"
#include "devices/api/controller.hpp"
#include "devices/api/memory.hpp"
#include "devices/omron/memory/error_state.hpp"
#include "devices/omron/memory/system_addresses.hpp"

namespace ttyplc::omron {

/// Numbered as in DM6600.
enum class Mode : std::uint8_t { program, monitor, run };

std::string_view to_string(Mode mode);

/// A CPM-series CPU: its memory, mode, forced bits, errors, and the flags that it updates.
class Cpu {
 public:
  /// The profile must outlive this.
  Cpu(const CpuProfile& profile, Mode mode, Duration program_time);

  [[nodiscard]] const CpuProfile& profile() const { return profile_; }
  [[nodiscard]] const SystemAddresses& system() const { return system_; }

  [[nodiscard]] Memory& memory() { return memory_; }
  [[nodiscard]] Mode mode() const { return mode_; }
  [[nodiscard]] bool is_operating() const { return mode_ != Mode::program && !errors_.is_fatal(); }
  [[nodiscard]] bool is_protected() const;
  [[nodiscard]] const ErrorState& errors() const { return errors_; }
  [[nodiscard]] Duration cycle_time() const;

  void set_mode(Mode mode);
  void clear_errors() { errors_.clear(); }
  void clear_alarms() { errors_.clear_alarms(); }
  /// At the time of the current cycle.
  void raise(CpuError error) { raise(error, cycle_start_); }
  [[nodiscard]] Duration cycle_limit() const { return cycle_limit_; }
  [[nodiscard]] bool has_forced_bits() const { return !forced_.empty(); }
  /// Whether operation started or stopped just before the current cycle.
  [[nodiscard]] bool has_started_or_stopped() const { return has_started_or_stopped_; }
  /// With no state, releases the bit.
  void force(Bit bit, std::optional<bool> state);
  void release_all() { forced_.clear(); }
  /// By the bit's index.
  [[nodiscard]] const std::map<unsigned, bool>& forced_bits() const { return forced_; }

  void begin_cycle(Instant now, Duration elapsed);
  [[nodiscard]] Instant cycle_start() const { return cycle_start_; }
  void hold_forced_bits();

  void set_health(const Health& health);
  void power_off();
  void lose_retained(Instant now);
  /// Starts in the mode that the PC Setup says.
  void power_on();
  void serialize(Archive& archive);
  void serialize_retained(Archive& archive);

 private:
  void check_health(Instant now);
  void raise(CpuError error, Instant now) {
    errors_.raise(error, memory_, system_, calendar_.read(now));
  }
  void clear_io_memory();
  void obey_control_bits();
  void check_setup(Instant now, bool starts_operation);
  void watch_cycle(Instant now);
  void serve_clock(Instant now, Duration elapsed);
  void show_flags(Instant now, bool is_first_cycle);

  const CpuProfile& profile_;
  SystemAddresses system_;
  Memory memory_;
  Mode mode_;
  Duration program_time_;
  std::map<unsigned, bool> forced_;  ///< by the bit's index
  Health health_;
  ErrorState errors_;
  Calendar calendar_;
  bool is_powering_up_ = true;
  bool was_operating_ = false;
  bool has_started_or_stopped_ = false;
  Instant cycle_start_;

  // From the PC Setup, as it was when operation started.
  Duration min_cycle_{};
  Duration cycle_limit_{};
  Duration longest_cycle_{};
};

}  // namespace ttyplc::omron
