#pragma once

#include <string>
#include <vector>

namespace bench {

/// A scenario whose PLC runs 1,000 instructions in each scan of 3.51 ms.
struct LongProgram {
  static constexpr double seconds = 600;

  std::string model;
  std::string yaml;  // it fails unless every scan ran to the program's end
};

std::vector<LongProgram> long_programs();

}  // namespace bench
