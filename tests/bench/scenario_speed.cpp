// How quickly `ttyplc test` plays scenarios.

#include "contenders.hpp"
#include "growth.hpp"
#include "long_programs.hpp"
#include "parts.hpp"

namespace bench {

/// The scenario's own rules check that the lift worked for all of that time.
void shift(Report& report) {
  constexpr double shift_s = 8 * 3600;
  std::vector<double> speeds(5);
  for (double& speed : speeds)
    speed = shift_s / seconds_for([] { Process({"ttyplc", "test", TTYPLC_SHIFT}).wait(); });
  Report::own_row("Eight hours of a working lift, times real time", median(speeds));
  report.end_row(median(speeds) >= 5000, "5,000 or more");
}

void programs(Report& report) {
  for (const LongProgram& program : long_programs()) {
    std::vector<double> speeds(5);
    for (double& speed : speeds)
      speed = LongProgram::seconds / seconds_for([&] { test_scenario(program.yaml); });
    Report::own_row(fmt::format("1,000 instructions on the {}, times real time", program.model),
                    median(speeds));
    report.end_row(median(speeds) >= 300, "300 or more");
  }
}

void growth(Report& report) {
  fmt::print("The time for a scenario of ten times the size, as a multiple\n");
  for (const GrowingScenario& scenario : growing_scenarios()) {
    const std::string small = scenario.yaml(scenario.size);
    const std::string large = scenario.yaml(10 * scenario.size);
    std::vector<double> ratios(5);
    for (double& ratio : ratios)
      ratio =
          seconds_for([&] { test_scenario(large); }) / seconds_for([&] { test_scenario(small); });
    Report::own_row(fmt::format("  {} {}", 10 * scenario.size, scenario.name), median(ratios));
    report.end_row(median(ratios) < 20, "under 20");
  }
}

}  // namespace bench
