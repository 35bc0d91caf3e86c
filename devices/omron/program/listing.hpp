#pragma once

#include <vector>

#include "devices/omron/program/project.hpp"

namespace ttyplc::omron {

/// Reads rungs from a project or the clipboard, the mnemonic view's table, or a listing in three
/// columns as the manuals print it.
std::vector<Statement> read_listing(const std::vector<ListingPiece>& pieces,
                                    const SymbolTable& symbols, ProgramProblems& problems,
                                    ProgramProblems& warnings);

}  // namespace ttyplc::omron
