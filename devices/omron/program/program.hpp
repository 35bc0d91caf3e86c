#pragma once

#include <vector>

#include "devices/api/program.hpp"
#include "devices/omron/program/instructions.hpp"

namespace ttyplc::omron {

/// A CPM2A's program. It has one instruction for each statement. The index is the program address.
class LadderProgram final : public Program {
 public:
  [[nodiscard]] LiveStatement look(std::size_t statement, const Memory& memory) const override;

  std::vector<Instruction> instructions;
  std::vector<SetValue> set_values;
};

ProgramRead read_program(const ProgramText& text);

}  // namespace ttyplc::omron
