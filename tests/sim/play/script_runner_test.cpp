#include "base/text.hpp"
#include "support/frames.hpp"
#include "support/play.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

TEST_CASE("events: at, every and when happen at their times") {
  Play play(bare_a3sh + R"(events:
    - {at: 1500ms, set: {D0: time * 1000}}
    - {every: 1s, set: {D1: D1 + 1}}
    - {at: 0s, every: 1s, set: {D2: D2 + 1}}
    - {when: D1 % 2 == 1, set: {D3: D3 + 1}}
    - {when: D1 % 2 == 1, once: true, set: {D4: D4 + 1}}
    - {when: D1 % 2 == 1, after: 2500ms, set: {D5: D5 + 1, D6: time * 1000}}
    - {when: D7 == 0, set: {D8: 9}})");
  play.wait(6s);
  for (const char* text : {"D0 == 1500", "D1 == 6", "D2 == 7", "D3 == 3", "D4 == 1", "D5 == 2",
                           "D6 == 5500", "D8 == 9"})
    CHECK_MESSAGE(play.value(text) == 1, text);
}

TEST_CASE("events: two that set each other off do not stop the clock") {
  Play play(bare_a3sh + "events: [{when: M0, set: {M0: off}}, {when: not M0, set: {M0: on}}]");
  play.wait(100ms);
  CHECK(play.value("time") == 0.1);
}

TEST_CASE("events: one sees a command bit that the next scan clears, with either timing") {
  for (const Timing timing : {Timing::real, Timing::instant}) {
    Play play(a_lift + "events: [{when: start, set: {D0: D0 + 1}}]\nsteps: [{wait: start}]",
              {timing});
    play.ask(Framing{}.request("WW0D0100010004"));
    CHECK(play.value("D0") == 1);
    CHECK(play.verdict() == "");
  }
}

TEST_CASE("actions: set works out every value first, rounds, and wraps with a warning") {
  Play play(
      "devices: {plc: {model: a3sh, memory: {D0: [1, 2, 65535]}, tags: {n: {at: D5, type: bcd}}}}");
  CHECK(play.act("set: {D0: D1, D1: D0, D2: D2 + 1, D3: 5 / 2, n: 9999 + 3}") == "");
  CHECK(play.value("D0 == 2 and D1 == 1 and D2 == 0 and D3 == 3 and D5 == 2") == 1);
  CHECK_SAYS(join(play.journal, ""), "65536 does not fit D2");
  CHECK_SAYS(play.act("set: {D0: 9, D1: 1 / D2}"), "1 / D2 is no number now");
  CHECK(play.value("D0") == 2);
}

TEST_CASE("actions: a force holds against the program, the machine and the host") {
  Play play(a_lift);
  play.act("force: {e_stop_healthy: off, jobs: 7, surface: 9}");
  play.ask(Framing{}.request("WW0D0117010000"));
  CHECK(play.value("alarm_code == 1 and jobs == 7 and surface == 9") == 1);
  play.act("release: [e_stop_healthy, surface]");
  play.act("press: reset");
  CHECK(play.value("alarm_code == 0 and surface == 1") == 1);
  play.act("release: all");
  play.ask(Framing{}.request("WW0D0117010000"));
  CHECK(play.value("jobs") == 0);
}

TEST_CASE("actions: an input that no machine drives keeps its value") {
  for (const auto& [devices, input] :
       {std::pair{bare_a3sh, "X3"}, {bare_cpm2ah, "IR000.03"}, {a_cutter, "IR000.09"}}) {
    CHECK(verdict_of(devices + fmt::format(R"(steps:
      - set: {{{0}: on}}
      - force: {{{0}: off}}
      - sleep: 1s
      - expect: not {0}
      - release: {0}
      - inject: {{fault: power-loss, for: 1s}}
      - sleep: 2s
      - expect: {0}
      - press: {0}
      - sleep: 10ms
      - expect: not {0} and time == 3.21)",
                                           input)) == "");
  }
}

TEST_CASE("actions: the panel's buttons do a job") {
  CHECK(verdict_of(a_lift + R"(steps:
    - set: {panel_local: on, panel_height: -120}
    - press: panel_start
    - {wait: done, within: 10s}
    - expect: abs(height + 120) <= 10)") == "");
}

TEST_CASE("verdict: a failure has its place, its time, the values and the last frames") {
  const std::string text = verdict_of(a_lift + R"(steps:
  - send: <ENQ>00FFBRAX00400541<CR><LF>
  - sleep: 1s
  - {wait: running and height > 5, within: 2min}
  - inject: jam)");
  // 19 characters there, a wait of 100 ms, and 9 back.
  CHECK_SAYS(text,
             "file:5:6: at 121.115 s: wait: running and height > 5 did not come true within 2min");
  CHECK_SAYS(text, "running = 0, height = 0");
  CHECK_SAYS(text, "> <ENQ>00FFBRAX00400541<CR><LF>");
  CHECK_SAYS(text, "NAK 02: sum check is 41, should be 42");
}

TEST_CASE("verdict: each kind of expectation can fail") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"steps: [{expect: D0 == 1}]", "expect: D0 == 1 is not true\n  D0 = 0"},
      {"steps: [{wait: D0}]", "at 3600.000 s"},
      {"finally: [D0 == 0, D1 == 1]", "finally: D1 == 1 is not true"},
      {"always: [D0 == 0]\nsteps: [{set: {D0: 1}}]", "always: D0 == 0 is not true"},
      {"always: [not M9032]\nsteps: [{sleep: 2s}]", "at 0.502 s"},  // the 143rd scan
      {"steps: [{send: <ENQ>00FFPC0<SUM><CR><LF>, reply: none}]",
       "expected: no reply\n  but got:  <STX>00FFA3<ETX>63<CR><LF>"},
      {"steps: [{send: <ENQ>01FFPC0<SUM><CR><LF>, reply: <ACK>}]", "but got:  no reply"},
      {"events: [{at: 1s, send: <ENQ>00FFPC0<SUM><CR><LF>, reply: none}]\nsteps: [{sleep: 2s}]",
       "did not get the reply"}};
  for (const auto& [yaml, why] : cases)
    CHECK_SAYS(verdict_of("devices: {plc: {model: a3sh, scan: 3.51ms}}\n" + yaml), why);
}

TEST_CASE("verdict: a step left unfinished fails the run, unless the scenario allows it") {
  CHECK_SAYS(Play(bare_a3sh + "steps: [{wait: D0 > 1}]").verdict(),
             "was not finished when the run ended\n  D0 = 0");
  CHECK(Play(bare_a3sh + "steps: [{wait: D0 > 1}]\nsteps_must_finish: false").verdict() == "");
}

TEST_CASE("verdict: always sees a value that lasts from one request to the next") {
  const Framing melsec;
  Play play(bare_a3sh + "always: [D0 == 0]", {Timing::instant});
  play.send(melsec.request("WW0D0000010001") + melsec.request("WW0D0000010000"));
  CHECK_SAYS(play.verdict(), "D0 = 1");
}

TEST_CASE("send: it takes turns with a host, and neither hears the other's replies") {
  const Framing melsec;
  Play play(bare_a3sh +
            "events: [{every: 70ms, send: <ENQ>00FFPC0<SUM><CR><LF>, reply: "
            "<STX>00FFA3<ETX><SUM><CR><LF>}]");
  Random random(3, "host");
  for (int i = 0; i < 100; ++i) {
    const std::string request = melsec.request("WR0D000001");
    const unsigned cut = random.below(10);
    play.send(request.substr(0, cut));
    play.wait(random.below(40) * 1ms);
    play.send(request.substr(cut));
    play.wait(50ms);
    REQUIRE(std::exchange(play.received, {}) == melsec.data("0000"));
  }
  CHECK(play.value("requests") > 190);
  CHECK(play.verdict() == "");
}

TEST_CASE("send: it waits for the end of a host's long exchange, and not for a trailing LF") {
  Play play(bare_cpm2ah +
            "events: [{at: 500ms, send: '@00MM<FCS>*<CR>', reply: '@00MM0011<FCS>*<CR>'}]");
  CHECK(play.ask(sealed("@00RD00000040")) == sealed("@00RD00" + std::string(120, '0'), false));
  CHECK(play.ask("\r") == sealed(std::string(40, '0')));
  CHECK(play.value("requests") == 3);

  play.send(sealed("@00MM") + '\n');
  const double before_s = play.value("time");
  CHECK(play.act("send: '@00MS<FCS>*<CR>'") == "");
  CHECK(play.value("time") - before_s < 0.1);
  CHECK(play.verdict() == "");
}

TEST_CASE("events: none is lost, and no reply goes unjudged") {
  const std::string send = "send: <ENQ>00FFPC0<SUM><CR><LF>";
  CHECK(verdict_of(bare_a3sh + "events: [{when: M0, " + send + R"(}]
steps: [{set: {M0: on}}, {set: {M0: off}}, {set: {M0: on}}, {sleep: 1s}, {expect: requests == 2}])") ==
        "");
  CHECK(verdict_of(bare_a3sh + R"(events:
  - {when: M0, set: {M0: off, D0: D0 + 1}}
  - {when: D0 == 1, set: {M0: on}}
steps: [{set: {M0: on}}, {expect: D0 == 2}])") == "");
  CHECK_SAYS(verdict_of(bare_a3sh + "events: [{at: 0s, reply: none, " + send +
                        "}]\nsteps: [{sleep: 1ms}]"),
             "expected: no reply");
}

}  // namespace
}  // namespace ttyplc::testing
