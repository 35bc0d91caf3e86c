#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "devices/api/program.hpp"

// The forms in which people keep instruction lists and device comments.
namespace ttyplc::melsec {

struct Listing {
  std::string cpu;  ///< as an export's heading names it
  int cpu_line = 0;
  bool is_export = false;
  std::vector<Statement> statements;
};

/// A GX Works2 or GX Converter export, or a typed listing.
Listing read_listing(std::string_view text, ProgramProblems& problems);

struct DeviceComment {
  int line = 0;
  std::string device;
  std::string label;
  std::string comment;
};

/// The rows after the headings.
std::vector<DeviceComment> read_comments(std::string_view text);

}  // namespace ttyplc::melsec
