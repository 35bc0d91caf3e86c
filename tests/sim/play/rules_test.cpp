#include "support/frames.hpp"
#include "support/play.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

TEST_CASE("rules: always sees a host's write before the program takes it, in either timing") {
  const auto verdict_after = [](Timing timing, const std::string& command_word) {
    Play play(a_lift + "always: [not go_origin]", {timing});
    play.ask(Framing{}.request("WW0D010001" + command_word));
    return play.verdict();
  };
  for (const Timing timing : {Timing::real, Timing::instant}) {
    CHECK_SAYS(verdict_after(timing, "0001"), "always: not go_origin is not true");
    CHECK(verdict_after(timing, "0000") == "");
  }
}

TEST_CASE("rules: always and when see the instant scan between two presses") {
  const std::string plc = R"(devices: {p: {model: a3sh, program: {listing: "LD X0\nPLF M1\nEND"}}})"
                          "\n";
  CHECK_SAYS(verdict_of(plc + "steps: [press: X0, press: X0]\nalways: [not M1]"), "is not true");
  CHECK(verdict_of(plc + "steps: [press: X0]\nalways: [not M1]") == "");
  CHECK(verdict_of(plc + "events: [{when: M1, set: {D0: D0 + 1}}]\n"
                         "steps: [press: X0, press: X0, sleep: 1s, expect: D0 == 2]") == "");
}

TEST_CASE("rules: scans of two PLCs that end at the same moment are seen together") {
  CHECK(verdict_of(R"(devices:
  a: &counter {model: a3sh, program: {listing: "LD M9036\nINC D0\nEND"}}
  b: *counter
always: [a.D0 == b.D0]
steps: [sleep: 1s, expect: a.D0 > 200])") == "");
}

TEST_CASE("rules: a host's mode change does not show them cleared inputs") {
  for (const Timing timing : {Timing::real, Timing::instant}) {
    Play play(
        "devices: {c: {model: cpm2ah, machine: cutter, mode: program}}\nalways: [hood_switch]",
        {timing});
    CHECK(play.ask(sealed("@00SC02")) == sealed("@00SC00"));
    CHECK(play.verdict() == "");
  }
}

}  // namespace
}  // namespace ttyplc::testing
