#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "base/calendar.hpp"
#include "devices/api/memory.hpp"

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

/// The errors that stand, and the log of them in DM 2000-2021.
class ErrorState {
 public:
  /// Does nothing if that error stands already.
  void raise(CpuError error, Memory& memory, const Calendar::Fields& time);
  void clear() { standing_.clear(); }
  void clear(CpuError error) { std::erase(standing_, error); }
  void clear_alarms();
  void serialize(Archive& archive);
  static void clear_log(Memory& memory);

  [[nodiscard]] bool any() const { return !standing_.empty(); }
  [[nodiscard]] bool has(CpuError error) const;
  [[nodiscard]] bool is_fatal() const { return any() && has_fatal(); }
  /// The gravest error's, or 0.
  [[nodiscard]] unsigned code() const;
  /// The two words that MF reads.
  [[nodiscard]] std::array<unsigned, 2> report() const;

 private:
  [[nodiscard]] bool has_fatal() const;

  std::vector<CpuError> standing_;
};

}  // namespace ttyplc::omron
