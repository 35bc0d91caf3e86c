#pragma once

#include "devices/api/program.hpp"
#include "devices/melsec/memory/cpu_parameters.hpp"
#include "devices/melsec/program/instructions.hpp"

namespace ttyplc::melsec {

/// Decodes one statement, and adds its errors to `reasons`. If only the operands are wrong, the
/// result still has its Op.
Instruction decode_statement(const Statement& statement, const CpuParameters& cpu,
                             std::vector<std::string>& reasons);

}  // namespace ttyplc::melsec
