#include "support/frames.hpp"
#include "support/play.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

const Framing a3sh_frames;

void cut_power(Play& play) {
  play.act("inject: {fault: power-loss, for: 1s}");
  play.wait(2s);
}

TEST_CASE("power-loss: an A3SH keeps its latch range and its file registers, and nothing else") {
  Play play(
      "devices: {plc: {model: a3sh, latch: 'L1000-L2047, D200-D201', memory: {M999: on, L1000: on, "
      "D199: [1, 2, 3, 4], R5: 6, Y10: on}}}");
  for (const char* text : {"WM001D0200", "EW001R0000010007", "CW000200010008", "RS0"})
    REQUIRE(play.ask(a3sh_frames.request(text)) == a3sh_frames.ack());
  play.act("inject: power-loss");
  CHECK(play.ask(a3sh_frames.request("WW0R0005010009")) == "");
  play.act("clear: power-loss");
  play.wait(10ms);
  CHECK(play.value("not M999 and L1000 and D199 == 0 and D200 == 2 and D201 == 3 and D202 == 0 and "
                   "R5 == 6 and not Y10") == 1);
  CHECK(play.value("M9039") == 1);  // running again
  CHECK(play.ask(a3sh_frames.request("MN0")) == a3sh_frames.nak("03"));
  CHECK(play.ask(a3sh_frames.request("ER001R000001")) == a3sh_frames.data("0007"));
  CHECK(play.ask(a3sh_frames.request("CR00020001")) == a3sh_frames.data("0000"));

  play.act("inject: battery-low");
  play.wait(10ms);
  CHECK(play.value("M9006 and M9007 and M9008 and D9008 == 70 and R5 == 6") == 1);
  cut_power(play);
  CHECK(play.value("not L1000 and D200 == 0 and R5 == 0") == 1);
  CHECK(play.ask(a3sh_frames.request("ER001R000001")) == a3sh_frames.data("0000"));
  play.act("clear: battery-low");
  play.wait(10ms);
  CHECK(play.value("not M9006 and M9007") == 1);
}

TEST_CASE("power-loss: a request that waits for its scan never runs") {
  Play play("devices: {plc: {model: a3sh, scan: 200ms}}");
  play.send(a3sh_frames.request("WW0R0000010001"));
  play.wait(100ms);
  cut_power(play);
  CHECK(play.value("R0") == 0);
  CHECK(play.ask(a3sh_frames.request("PC0")) == a3sh_frames.data("A3"));
}

TEST_CASE("power-loss: a CPM2AH keeps DM and HR, and comes back in RUN") {
  Play play(
      "devices: {plc: {model: cpm2ah, mode: monitor, memory: {DM5: 1, HR5: 2, LR5: 3, IR20: 4, "
      "DM6200: 5}}}");
  REQUIRE(play.ask(sealed("@00QQMRDM  0005CH")) == sealed("@00QQMR00"));
  cut_power(play);
  CHECK(play.value("DM5 == 1 and HR5 == 2 and LR5 == 0 and IR20 == 0 and AR23 == 1") == 1);
  CHECK(play.ask(sealed("@00WD00050009")) == sealed("@00WD01"));
  CHECK(play.ask(sealed("@00QQIR")) == sealed("@00QQIR19"));

  play.act("set: {DM6600: 0x0201, DM6601: 0x0100, SR252.12: on, IR20: 4}");
  cut_power(play);
  CHECK(play.ask(sealed("@00MS")) == sealed("@00MS0003A8"));
  CHECK(play.value("IR20 == 4 and AR23 == 2") == 1);

  play.act("inject: battery-low");
  CHECK(play.ask(sealed("@00MF00")) == sealed("@00MF0000200000"));
  CHECK(play.value("SR253.08 and SR253 % 256 == 0xF7") == 1);
  cut_power(play);
  CHECK(play.value("DM5 == 0 and HR5 == 0 and IR20 == 0 and DM6200 == 5") == 1);
}

TEST_CASE("cpu-error: the machine stops, the link answers, and no host can mend it") {
  Play lift(a_lift);
  lift.act("set: {height_wanted: 400, start: on}");
  lift.wait(2s);
  lift.act("inject: cpu-error");
  CHECK(lift.ask(a3sh_frames.request("RR0")) == a3sh_frames.ack());
  const double stopped_mm = lift.value("height");
  CHECK(lift.ask(a3sh_frames.request("WR0D900801")) == a3sh_frames.data("000A"));
  CHECK(lift.value("M9008 and not raise and height") == 1);
  CHECK(lift.value("height") == stopped_mm);
  lift.act("clear: cpu-error");
  CHECK(lift.act("{wait: done and not M9008, within: 20s}") == "");

  Play omron(bare_cpm2ah);
  omron.act("set: {IR010.00: on}");
  omron.act("inject: cpu-error");
  CHECK(omron.ask(sealed("@00MF01")) == sealed("@00MF0001000000"));
  CHECK(omron.ask(sealed("@00MS")) == sealed("@00MS0013A8"));
  CHECK(omron.value("not IR010.00 and SR253 % 256 == 0xF1") == 1);
  omron.act("clear: all");
  CHECK(omron.ask(sealed("@00MS")) == sealed("@00MS0003A8"));
}

TEST_CASE("mode-change: the key is turned, and turned back") {
  CHECK(verdict_of(bare_a3sh + R"(steps:
    - inject: {fault: mode-change, to: pause}
    - {wait: M9041, within: 5ms}
    - inject: {fault: mode-change, to: STOP, for: 1s}
    - {wait: M9042 and D9015 == 1, within: 5ms}
    - {wait: M9039 and time >= 1, within: 1010ms})") == "");
  CHECK(verdict_of(bare_cpm2ah + R"(steps:
    - inject: {fault: mode-change, to: run}
    - {send: "@00WD00000001<FCS>*<CR>", reply: "@00WD01<FCS>*<CR>"}
    - clear: mode-change
    - {send: "@00WD00000001<FCS>*<CR>", reply: "@00WD00<FCS>*<CR>"})") == "");
}

TEST_CASE("slow-scan: replies wait for the scan, up to the watchdog") {
  Play play(bare_a3sh);
  play.act("inject: {fault: slow-scan, scan: 200ms}");
  CHECK(play.ask(a3sh_frames.request("WR0D901801")) == a3sh_frames.data("0014"));
  CHECK(play.arrivals.front() > Instant{200ms});
  play.act("inject: {fault: slow-scan, scan: 201ms}");
  CHECK(play.ask(a3sh_frames.request("WR0D900801")) == a3sh_frames.data("0016"));

  CHECK(verdict_of(bare_cpm2ah + R"(steps:
    - inject: {fault: slow-scan, scan: 110ms}
    - {wait: SR253 % 256 == 0xF8 and AR15 == 0x1100, within: 200ms}
    - inject: {fault: slow-scan, scan: 121ms}
    - {wait: SR253 % 256 == 0x9F, within: 300ms}
    - clear: slow-scan
    - {wait: SR253 % 256 == 0 and AR15 == 0x30, within: 300ms})") == "");
}

TEST_CASE("stuck: a sensor misleads the program, and an output the machine") {
  CHECK(verdict_of(a_lift + R"(steps:
    - inject: {fault: stuck, point: motor_healthy, value: off}
    - inject: {fault: stuck, point: X0}
    - {wait: alarm_code == 2 and X0, within: 5ms}
    - clear: stuck
    - press: reset
    - expect: permitted and not X0
    - inject: {fault: stuck, point: raise}
    - {wait: alarm_code == 5, within: 15s}
    - expect: height > 515 and not raise)") == "");
}

TEST_CASE("stuck: once the switch is mended, a reset finds the surface that moved unseen") {
  CHECK(verdict_of(a_lift + R"(steps:
    - set: {surface_wanted: 2, start: on}
    - {wait: step == 4, within: 1min}
    - inject: {fault: stuck, point: gap_blocked, value: off}
    - {wait: alarm_code == 8, within: 1min}
    - clear: all
    - press: reset
    - press: go_origin
    - {wait: done and surface == 2 and carried == 2, within: 2min})") == "");
}

TEST_CASE("cpu-error: it turns off a forced output too, and its end leaves the battery's error") {
  CHECK(verdict_of(a_lift + R"(steps:
    - inject: {fault: battery-low, for: 1s}
    - inject: cpu-error
    - force: {raise: on}
    - sleep: 2s
    - clear: cpu-error
    - expect: height == 0 and M9008 and D9008 == 70)") == "");
}

}  // namespace
}  // namespace ttyplc::testing
