#pragma once

#include "devices/omron/memory/cpu_profile.hpp"

namespace ttyplc::omron {

/// With 60 I/O points.
// clang-format off
inline constexpr CpuProfile cpm2ah = lay_out({
  .name = "cpm2ah",
  .help = "Omron CPM2AH, by Host Link",
  .model_code = "11",
  .program_words = 4096,
  .built_in_input_words = 3,
  .io_words = 10,
  //      name   count digits gap         read-only SR
  .ir  = {"IR",  256,  3,     50,   200,  253,      228},
  .hr  = {"HR",  20,   2},
  .ar  = {"AR",  24,   2},
  .lr  = {"LR",  16,   2},
  .tim = {"TIM", 256,  3},
  .tf  = {"TF",  256,  3},
  .dm  = {"DM",  6656, 4,     2048, 6144, 6144},
});
// clang-format on

}  // namespace ttyplc::omron
