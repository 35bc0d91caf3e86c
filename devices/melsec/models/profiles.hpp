#pragma once

#include "devices/melsec/memory/cpu_profile.hpp"

namespace ttyplc::melsec {

// clang-format off
inline constexpr CpuProfile a3sh = lay_out({
  .name = "a3sh",
  .help = "Mitsubishi A3SHCPU with an A1SJ71UC24-R2 computer link unit",
  .type_code = "A3",
  .watchdog_time = 200ms,
  .max_steps = 30720,
  .default_scan = "3.51ms",
  .default_latch = "L1000-L2047",
  .default_file_registers = "8192",
  //              code  width        base first count
  .x           = {"X",  Width::bit,  16,  0,    0x800},
  .y           = {"Y",  Width::bit,  16,  0,    0x800},
  .m           = {"M",  Width::bit,  10,  0,    2048},
  .special_m   = {"M",  Width::bit,  10,  9000, 256},
  .l           = {"L",  Width::bit,  10,  0,    2048},
  .s           = {"S",  Width::bit,  10,  0,    2048},
  .b           = {"B",  Width::bit,  16,  0,    0x400},
  .f           = {"F",  Width::bit,  10,  0,    256},
  .ts          = {"TS", Width::bit,  10,  0,    256},
  .tc          = {"TC", Width::bit,  10,  0,    256},
  .tn          = {"TN", Width::word, 10,  0,    256},
  .cs          = {"CS", Width::bit,  10,  0,    256},
  .cc          = {"CC", Width::bit,  10,  0,    256},
  .cn          = {"CN", Width::word, 10,  0,    256},
  .d           = {"D",  Width::word, 10,  0,    1024},
  .special_d   = {"D",  Width::word, 10,  9000, 256},
  .w           = {"W",  Width::word, 16,  0,    0x400},
  .r           = {"R",  Width::word, 10,  0,    8192},
  .accumulator = {"A",  Width::word, 10,  0,    2},
  .index       = {"Z",  Width::word, 10,  0,    2},
});
// clang-format on

}  // namespace ttyplc::melsec
