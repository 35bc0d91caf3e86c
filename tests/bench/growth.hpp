#pragma once

#include <functional>
#include <string>
#include <vector>

namespace bench {

/// A kind of scenario that can be made in any size. Its own checks prove that it did its work.
struct GrowingScenario {
  std::string name;
  int size = 0;  // the smaller of the two that are compared
  std::function<std::string(int size)> yaml;
};

std::vector<GrowingScenario> growing_scenarios();

}  // namespace bench
