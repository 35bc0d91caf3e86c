#include "growth.hpp"

#include <fmt/format.h>

namespace bench {
namespace {

/// One line for each number below `count`, which replaces {0}.
std::string lines_for(int count, std::string_view pattern) {
  std::string lines;
  for (int i = 0; i < count; ++i) lines += fmt::format(fmt::runtime(pattern), i) + '\n';
  return lines;
}

std::string many_events(int size) {
  return "devices: {p: {model: a3sh}}\nevents:\n" +
         lines_for(size, "  - {{at: {0}0ms, set: {{D0: D0 + 1}}}}") +
         fmt::format("steps: [sleep: {0}0ms, expect: D0 == {0}]\n", size);
}

std::string many_tags(int size) {
  return "devices:\n  p:\n    model: a3sh\n    tags:\n" + lines_for(size, "      tag_{0}: R{0}") +
         "always:\n" + lines_for(size, "  - tag_{0} < 9") + "steps: [sleep: 1s]\n";
}

/// Each has its own scan time, so that their scans end at different moments.
std::string many_devices(int size) {
  return "devices:\n" + lines_for(size, "  p{0}: {{model: a3sh, scan: 10.{0:03}ms}}") +
         "always:\n" + lines_for(size, "  - p{0}.D0 <= 10") + "events:\n" +
         lines_for(size, "  - {{when: p{0}.M9032, set: {{p{0}.D0: p{0}.D0 + 1}}}}") +
         "steps: [sleep: 10s, expect: p0.D0 == 10]\n";
}

}  // namespace

std::vector<GrowingScenario> growing_scenarios() {
  return {{"`at` events", 2000, many_events},
          {"tags, each with a rule", 800, many_tags},
          {"devices, each with a rule and a `when`", 100, many_devices}};
}

}  // namespace bench
