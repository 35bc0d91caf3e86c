#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "base/calendar.hpp"
#include "devices/omron/memory/system_addresses.hpp"

namespace ttyplc::omron {

/// The low byte is the code. A program's own alarms have one of two bits above it.
enum class CpuError : std::uint16_t {
  bad_setup = 0x9B,
  cycle_monitor = 0x9F,  ///< fatal
  memory = 0xF1,         ///< fatal
  battery = 0xF7,
  long_cycle = 0xF8,
  alarm = 0x100,        ///< FAL
  fatal_alarm = 0x200,  ///< FALS
  last = 0x299,
};

CpuError alarm_of(unsigned number, bool is_fatal);

/// The active errors, and the error log in DM 2000-2021.
class ErrorState {
 public:
  /// Does nothing if that error is already active.
  void raise(CpuError error, Memory& memory, const SystemAddresses& system,
             const Calendar::Fields& time);
  void clear() { active_.clear(); }
  void clear(CpuError error) { std::erase(active_, error); }
  void clear_alarms();
  void serialize(Archive& archive);
  static void clear_log(Memory& memory, const SystemAddresses& system);

  [[nodiscard]] bool any() const { return !active_.empty(); }
  [[nodiscard]] bool has(CpuError error) const;
  [[nodiscard]] bool is_fatal() const { return any() && has_fatal(); }
  /// The code of the most serious error, or 0.
  [[nodiscard]] unsigned code() const;
  /// The two words that MF reads.
  [[nodiscard]] std::array<unsigned, 2> report() const;

 private:
  [[nodiscard]] bool has_fatal() const;

  std::vector<CpuError> active_;
};

}  // namespace ttyplc::omron
