#pragma once

#include <string_view>
#include <vector>

#include "devices/api/program.hpp"
#include "devices/melsec/program/family.hpp"

namespace ttyplc::melsec {

/// Reads a file of device comments. Each row that gives no symbol gives a warning.
std::vector<Symbol> read_comments(std::string_view text, const Family& family,
                                  const CpuParameters& cpu, ProgramProblems& problems,
                                  ProgramProblems& warnings);

}  // namespace ttyplc::melsec
