#pragma once

#include <vector>

#include "devices/melsec/memory/cpu_profile.hpp"

namespace ttyplc::melsec {

/// Which CPU and modules are installed, and how the CPU's parameters divide its memory.
struct CpuParameters {
  static constexpr unsigned block_size = 8192;
  /// Timers' set values, and then counters', are at the steps from this one to FFFF.
  static constexpr unsigned first_set_value = 0xFE00;
  static constexpr unsigned microcomputer_bytes = 0x2000;
  static constexpr unsigned comment_bytes = 0x10000;
  static constexpr unsigned parameter_bytes = 0xC00;

  const CpuProfile& profile;
  std::vector<unsigned> link_ios;  ///< the first I/O number of each link unit
  unsigned file_registers = 0;
  unsigned extension_blocks = 0;
  unsigned main_steps = 0;
  unsigned sub_steps = 0;
};

}  // namespace ttyplc::melsec
