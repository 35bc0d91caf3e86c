#include <set>

#include "base/text.hpp"
#include "devices/catalogue/catalogue.hpp"
#include "support/play.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

struct Case {
  std::string name;
  std::string moment;
  int alarm;
};

void check_covers(const std::vector<Case>& cases, std::string_view machine,
                  std::set<std::string> others = {}) {
  for (const Case& each : cases) others.insert(each.name);
  for (const FaultType& fault : find_named(catalogue::machines(), machine)->faults)
    CHECK_MESSAGE(others.contains(std::string(fault.name)), fault.name);
}

TEST_CASE("faults: each of the lift's goes from cause through alarm and repair to a finished job") {
  const std::vector<Case> cases{
      {"jam", "height < -300", 3},           {"encoder-loss", "height < -300", 3},
      {"brake-wear", "height < -300", 4},    {"encoder-drift", "height < -10", 8},
      {"transfer-jam", "transfer > 700", 6}, {"motor-trip", "transfer > 700", 2},
      {"overload", "height < -300", 7},      {"e-stop", "carried == 0 and step == 4", 1}};
  check_covers(cases, "lift");
  for (const auto& [name, moment, alarm] : cases) {
    CHECK_MESSAGE(verdict_of(a_lift + fmt::format(R"(steps:
      - set: {{surface_wanted: 7, height_wanted: 250, start: on}}
      - {{wait: {1}, within: 2min}}
      - inject: {0}
      - expect: not alarm  # it has to be found
      - {{wait: alarm, within: 1min}}
      - expect: alarm_code == {2} and not running
      - sleep: 2s
      - clear: {0}
      - press: reset
      - press: go_origin
      - {{wait: done, within: 2min}}
      - press: start
      - {{wait: done, within: 3min}}
      - expect: carried == 7 and abs(height - 250) <= 10 and jobs == 1)",
                                                  name, moment, alarm)) == "",
                  name);
  }
}

TEST_CASE("faults: the lift's encoder lies, and only the truth shows it") {
  CHECK(verdict_of(a_lift + R"(steps:
    - inject: {fault: encoder-drift, slip: 20}
    - set: {height_wanted: 400, start: on}
    - {wait: done, within: 20s}
    - expect: abs(height_measured - 400) <= 10 and abs(height - 500) <= 12.5 and not alarm)") ==
        "");
}

const std::string start_cut =
    "set: {cut_mode: 1, wheel_wanted: 2800, feed: 2, depth: 20, start: on}";

TEST_CASE(
    "faults: each of the cutter's goes from cause through alarm and repair to a finished job") {
  const std::vector<Case> cases{{"wheel-break", "cut_depth > 5", 6},
                                {"coolant-loss", "cut_depth > 5", 5},
                                {"inverter-trip", "cut_depth > 5", 3},
                                {"hard-spot", "cut_depth > 5", 4},
                                {"hood-open", "cut_depth > 5", 2},
                                {"clamp-loss", "cut_depth > 5", 8},
                                {"e-stop", "z > 20", 1}};
  check_covers(cases, "cutter", {"lost-steps"});
  for (const auto& [name, moment, alarm] : cases) {
    CHECK_MESSAGE(verdict_of(a_cutter + fmt::format(R"(steps:
      - {3}
      - {{wait: {1}, within: 1min}}
      - inject: {0}
      - expect: not alarm
      - {{wait: alarm and wheel == 0, within: 20s}}
      - expect: alarm_code == {2} and cut_depth < 20
      - clear: {0}
      - press: reset
      - press: home
      - {{wait: done, within: 1min}}
      - press: start
      - {{wait: done, within: 1min}}
      - expect: abs(cut_depth - 20) < 0.1 and z < 0.1)",
                                                    name, moment, alarm, start_cut)) == "",
                  name);
  }
}

TEST_CASE("faults: lost steps make the count lie until the next homing") {
  CHECK(verdict_of(a_cutter + fmt::format(R"(steps:
    - inject: {{fault: lost-steps, axis: x, slip: 10}}
    - set: {{x_wanted: 100, move: on}}
    - {{wait: done, within: 10s}}
    - expect: x_counted == 100 and abs(x - 90) < 0.1 and not alarm
    - inject: {{fault: lost-steps, axis: x, slip: 100}}
    - press: home
    - {{wait: alarm_code == 9, within: 1min}}
    - clear: lost-steps
    - press: reset
    - press: home
    - {{wait: done, within: 1min}}
    - expect: x_counted == 0 and abs(x) < 0.1
    - {}
    - sleep: 1s
    - {{wait: done, within: 1min}}
    - expect: abs(cut_depth - 20) < 0.1)",
                                          start_cut)) == "");
}

TEST_CASE("faults: a hood that is not forced stays shut until the wheel has stopped") {
  CHECK(verdict_of(a_cutter + fmt::format(R"(always: [not alarm, hood_shut or wheel == 0]
steps:
    - {}
    - {{wait: turning, within: 1s}}
    - inject: {{fault: hood-open, forced: false}}
    - {{wait: done and not hood_shut, within: 1min}})",
                                          start_cut)) == "");
}

TEST_CASE("faults: a cutter that starts open and unclamped can be put right") {
  CHECK(verdict_of(
            R"(devices: {c: {model: cpm2ah, machine: {type: cutter, hood_shut: no, clamped: no}}}
steps: [{expect: not hood_shut and not clamped}, {clear: all}, {wait: ready, within: 5ms}])") ==
        "");
}

}  // namespace
}  // namespace ttyplc::testing
