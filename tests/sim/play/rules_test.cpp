#include "base/text.hpp"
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
    const std::string script = fmt::format(R"(events: [{{when: not hood_switch, set: {{DM900: 1}}}}]
always: [hood_switch and e_stop_healthy]
steps: [{}, sleep: 2s, key: run, sleep: 1s, expect: DM900 == 0])",
                                           step);
    CHECK_MESSAGE(verdict_of(a_cutter + script) == "", step);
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

/// The verdict of a host that sends each frame and then exits, if it is the same with real timing,
/// instant timing and speed 0. With real timing the host waits for `pause` after each.
std::string verdict_in_every_timing(const std::string& yaml, const std::vector<std::string>& frames,
                                    Duration pause = 100ms) {
  std::vector<std::string> verdicts;
  for (const auto& [timing, is_at_speed_0] :
       {std::pair{Timing::real, false}, {Timing::instant, false}, {Timing::real, true}}) {
    Play play(yaml, {timing});
    for (const std::string& frame : frames) {
      play.simulation.host_sends(play.simulation.world().line(0), frame, is_at_speed_0);
      if (timing == Timing::real && !is_at_speed_0) play.wait(pause);
    }
    verdicts.emplace_back(play.verdict().empty() ? "pass" : "fail");
  }
  return std::ranges::count(verdicts, verdicts.front()) == 3 ? verdicts.front()
                                                             : join(verdicts, ", ");
}

TEST_CASE("rules: an event that a host's write triggers acts before the next scan") {
  const std::string plc =
      R"(devices: {p: {model: a3sh, program: {listing: "LD M0\nANI X0\nOUT Y20\nEND"}}})"
      "\nalways: [not Y20]\n";
  const std::vector write{Framing{}.request("BW0M0000011")};
  CHECK(verdict_in_every_timing(plc + "events: [{when: M0, set: {X0: on}}]", write) == "pass");
  CHECK(verdict_in_every_timing(plc + "events: [{when: M0, set: {X1: on}}]", write) == "fail");
  CHECK(verdict_in_every_timing(plc + "events: [{when: M1, send: <ENQ>00FFPC0<SUM><CR><LF>, "
                                      "instant: true}]\nfinally: [requests == 2]",
                                {Framing{}.request("BW0M0001011")}) == "pass");
}

TEST_CASE("rules: two PLCs that one action changes are seen to react together") {
  const std::string plcs = R"(devices:
  p: &copy {model: a3sh, program: {listing: "LD X0\nOUT Y0\nEND"}}
  q: *copy
always: [p.Y0 == q.Y0, p.Y0 == p.X0]
)";
  const std::vector frames{Framing{}.request("WW0D0005010001"), Framing{}.request("WR0D000501")};
  CHECK(verdict_in_every_timing(plcs + "events: [{when: p.D5, set: {p.X0: on, q.X0: on}}]",
                                frames) == "pass");
  CHECK(verdict_in_every_timing(plcs + "events: [{when: p.D5, set: {q.X0: on}}]", frames) ==
        "fail");
  CHECK(verdict_of(plcs + "steps: [set: {p.X0: on, q.X0: on}]") == "");
}

TEST_CASE("rules: a message that still waits in the link unit at the end is judged") {
  const std::string plc = R"(devices:
  p: {model: a3sh, format: no-protocol, scan: 100ms, program: {listing: "LD XE1\nPLS M1\nOUT YF1\nLD M1\nINC D0\nEND"}}
)";
  CHECK(verdict_in_every_timing(plc + "always: [D0 < 4]", {"A\r\nB\r\nC\r\nD\r\n"}, 110ms) ==
        "fail");
  CHECK(verdict_in_every_timing(plc + "always: [D0 < 5]", {"A\r\nB\r\nC\r\nD\r\n"}, 110ms) ==
        "pass");
}

TEST_CASE("rules: the last write before a reset, and the last action of a run, are judged") {
  const std::string yaml =
      R"(devices: {p: {model: a3sh, scan: 100ms, program: {listing: "LD M0\nOUT Y20\nEND"}}})"
      "\nalways: [not Y20]";
  for (const bool value : {true, false}) {
    Play written(yaml);
    written.send(Framing{}.request(fmt::format("BW0M000001{:d}", value)));
    written.wait(150ms);
    written.simulation.reset();
    CHECK(written.verdict().empty() != value);

    Play set(yaml);
    set.act(fmt::format("set: {{M0: {}}}", value));
    CHECK(set.verdict().empty() != value);
  }
}

TEST_CASE("rules: a power cut shows no cleared relay, and a rule may still be about it") {
  const std::string yaml =
      R"(devices: {p: {model: a3sh, program: {listing: "LD M9036\nOUT Y20\nEND"}}}
events: [{when: not M9036, set: {R0: 1}}]
steps: [sleep: 1s, inject: {fault: power-loss, for: 1s}, sleep: 2s, expect: R0 == 0]
)";
  CHECK(verdict_of(yaml + "always: [M9036, not (stands(power-loss) and Y20)]") == "");
  CHECK_SAYS(verdict_of(yaml + "always: [not stands(power-loss) or Y21]"), "is not true");
}

TEST_CASE("rules: they see all of a write that changes more than it names") {
  CHECK(verdict_of(R"(devices: {s: {model: sequencer, mode: stop}}
steps: [{send: "ADD 0101FF0000<CR>"}, sleep: 10ms, expect: E0 == 1]
always: [E0 == 0 or E18 == 255])") == "");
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
