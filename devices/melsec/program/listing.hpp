#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "devices/api/program.hpp"
#include "devices/melsec/memory/cpu_profile.hpp"

// Readers for the file formats of instruction lists.
namespace ttyplc::melsec {

struct Listing {
  std::string cpu;  ///< the CPU named in an export's heading
  int cpu_line = 0;
  bool is_export = false;
  std::vector<Statement> statements;
};

/// Reads a GX Works2 export, a GX Converter export, or a typed listing.
Listing read_listing(const CpuProfile& cpu, std::string_view text, ProgramProblems& problems,
                     ProgramProblems& warnings);

}  // namespace ttyplc::melsec
