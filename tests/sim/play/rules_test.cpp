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

TEST_CASE("rules: no key, fault or power cut shows them cleared inputs") {
  for (const std::string step :
       {"key: program", "inject: {fault: mode-change, to: program, for: 1s}",
        "inject: {fault: power-loss, for: 1s}"}) {
    CHECK_MESSAGE(verdict_of(a_cutter + "events: [{when: not hood_switch, set: {DM900: 1}}]\n" +
                             "always: [hood_switch and e_stop_healthy]\nsteps: [" + step +
                             ", sleep: 2s, key: run, sleep: 1s, expect: DM900 == 0]") == "",
                  step);
  }
  CHECK_SAYS(verdict_of(a_cutter + "always: [hood_switch]\n"
                                   "steps: [force: {hood_switch: off}, sleep: 1s]"),
             "hood_switch = 0");
}

TEST_CASE("rules: always sees the end of a scan, though a host's write follows at once") {
  // The request's 17 characters end at 19.5 ms, so it waits for the seventh scan of 3 ms. Two more
  // scans ran at start-up.
  const auto verdict_with = [](const std::string& rule) {
    Play play(
        R"(devices: {p: {model: cpm2ah, mode: monitor, scan: 3ms, program: {listing: "LD P_On\nINC DM0\nEND"}}})"
        "\nalways: [" +
        rule + "]");
    play.send(sealed("@00WD00000000"));
    play.wait(25ms);
    return play.verdict();
  };
  CHECK_SAYS(verdict_with("DM0 < 9"), "at 0.021 s");
  CHECK(verdict_with("DM0 < 10") == "");
}

TEST_CASE("rules: always sees an action only after the scan, whatever other PLCs do") {
  const std::string plcs = R"(devices:
  p: {model: a3sh, scan: 10ms, program: {listing: "LD X0\nOUT Y0\nEND"}}
  q: {model: a3sh, scan: 1ms, program: {listing: "LD X0\nPLS M0\nEND"}}
)";
  // The button comes up, and the fault ends, just as a scan ends.
  const std::string steps = R"(steps: [press: p.X0, sleep: 1s, set: {p.X0: on, q.X0: on}, sleep: 1s,
  inject: {fault: p.stuck, point: X0, value: off, for: 1s}, sleep: 2s, set: {p.X0: off}]
)";
  CHECK(verdict_of(plcs + steps + "always: [p.Y0 == p.X0]") == "");
  CHECK(verdict_of(plcs + steps + "always: [p.Y0 == p.X0 and q.M1 == 0 and requests == 0]") == "");
  // q's pulse is over before p has scanned.
  CHECK_SAYS(verdict_of(plcs + steps + "always: [p.Y0 == p.X0 and not q.M0]"), "q.M0 = 1");
}

TEST_CASE("rules: a snapshot between an action and its scan does not show the action early") {
  Play play(R"(devices:
  p: {model: a3sh, scan: 10ms, program: {listing: "LD X0\nOUT Y0\nEND"}}
  q: {model: a3sh, scan: 1ms}
always: [p.Y0 == p.X0 or q.M9032 > 1]
)");
  play.wait(495ms);  // q's clock relay changes at 500 ms
  play.act("set: {p.X0: on}");
  REQUIRE(play.simulation.restore(play.simulation.snapshot()));
  play.wait(1s);
  CHECK(play.verdict() == "");
}

TEST_CASE("rules: a host's last write is scanned and judged") {
  const auto verdict_after = [](const std::string& height) {
    Play play("devices: {lift: {model: a3sh, machine: lift, scan: 100ms}}\nalways: [refusal == 0]");
    play.send(Framing{}.request("WW0D01000300040000" + height));
    play.wait(150ms);
    REQUIRE(play.received ==
            "\x06"
            "00FF\r\n");
    return play.verdict();
  };
  CHECK_SAYS(verdict_after("0384"), "refusal = 4");  // 900 mm is out of range
  CHECK(verdict_after("0064") == "");
}

TEST_CASE("events: every delayed firing happens, up to a stated limit") {
  const auto verdict_after = [](const std::string& delay, const std::string& span) {
    return verdict_of(
        "devices: {p: {model: a3sh, scan: 200ms}}\nevents:\n"
        "  - {every: 1ms, set: {M0: not M0 and time < " +
        span +
        "}}\n"
        "  - {when: M0, after: " +
        delay +
        ", set: {D1: D1 + 1}}\n"
        "steps: [sleep: 5min, expect: D1 == 5000]");
  };
  CHECK(verdict_after("1min", "10s") == "");
  CHECK_SAYS(verdict_after("1h", "1h"), "100000 events");
}

}  // namespace
}  // namespace ttyplc::testing
