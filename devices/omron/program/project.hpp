#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "devices/api/program.hpp"
#include "devices/omron/program/symbols.hpp"

namespace ttyplc::omron {

/// A stretch of a listing, and where it stands in its file.
struct Passage {
  int first_line = 1;
  std::string text;
  std::string heading;
};

/// One PLC of a CX-Programmer project.
struct ProjectPlc {
  std::string name;
  std::string device;  ///< "CPM2*"
  int device_line = 0;
  std::vector<SymbolTable::Row> symbols;  ///< the global ones first
  std::vector<Passage> rungs;
};

bool is_project(std::string_view text);
/// The CPM2A of a .cxt, or of an unpacked .cxp. Where there are several, `name` says which.
tl::expected<ProjectPlc, ProgramProblem> read_project(std::string_view text, std::string_view name);

}  // namespace ttyplc::omron
