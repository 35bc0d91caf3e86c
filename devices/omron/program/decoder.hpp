#pragma once

#include "devices/omron/program/instructions.hpp"
#include "devices/omron/program/symbols.hpp"

namespace ttyplc::omron {

/// Decodes one statement, and adds its errors to `reasons`. If only the operands are wrong, the
/// result still has its Op.
Instruction decode_statement(const Statement& statement, const SymbolTable& symbols,
                             std::vector<std::string>& reasons);

}  // namespace ttyplc::omron
