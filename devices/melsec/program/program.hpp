#pragma once

#include <vector>

#include "devices/api/program.hpp"
#include "devices/melsec/memory/rack.hpp"
#include "devices/melsec/program/instructions.hpp"

namespace ttyplc::melsec {

/// The CPU parameters that divide the timers into three ranges, in this order: 100 ms timers, 10 ms
/// timers and retentive timers.
struct TimerRanges {
  unsigned first_fast = 0;
  unsigned first_retentive = 0;
};

/// An instruction list. It has one instruction for each statement, and ends with END.
class ListProgram final : public Program {
 public:
  [[nodiscard]] LiveStatement look(std::size_t statement, const Memory& memory) const override;

  std::vector<Instruction> instructions;
};

ProgramRead read_program(const ProgramText& text, const CpuParameters& cpu_parameters,
                         const TimerRanges& timers);

}  // namespace ttyplc::melsec
