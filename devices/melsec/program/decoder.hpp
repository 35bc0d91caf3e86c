#pragma once

#include "devices/api/program.hpp"
#include "devices/melsec/program/instructions.hpp"

namespace ttyplc::melsec {

/// One statement by itself. What is wrong with it goes to `reasons`; if only operands are, the
/// result still has its Op.
Instruction decode_statement(const Statement& statement, unsigned file_registers,
                             std::vector<std::string>& reasons);

}  // namespace ttyplc::melsec
