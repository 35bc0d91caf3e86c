#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "devices/core/calendar.hpp"
#include "devices/core/memory.hpp"

namespace ttyplc::omron {

enum class CpuError : std::uint8_t {
  bad_setup = 0x9B,
  cycle_monitor = 0x9F,  ///< fatal
  memory = 0xF1,         ///< fatal
  battery = 0xF7,
  long_cycle = 0xF8,
};

/// The errors that stand, and the log of them in DM 2000-2021.
class ErrorState {
 public:
  /// Does nothing if that error stands already.
  void raise(CpuError error, Memory& memory, const Calendar::Fields& time);
  void clear() { standing_.clear(); }
  void clear(CpuError error) { std::erase(standing_, error); }
  void keep(Archive& archive);
  static void clear_log(Memory& memory);

  [[nodiscard]] bool any() const { return !standing_.empty(); }
  [[nodiscard]] bool has(CpuError error) const;
  [[nodiscard]] bool is_fatal() const {
    return any() && (has(CpuError::memory) || has(CpuError::cycle_monitor));
  }
  /// The gravest error's, or 0.
  [[nodiscard]] unsigned code() const;
  /// The two words that MF reads.
  [[nodiscard]] std::array<unsigned, 2> report() const;

 private:
  std::vector<CpuError> standing_;
};

}  // namespace ttyplc::omron
