#include "support/lift_rig.hpp"
#include "support/play.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

/// The alarm comes, stops everything, and refuses a start.
void check_alarm(LiftRig& rig, int code) {
  rig.wait_until([&] { return rig.get("alarm") == 1; });
  CHECK(rig.get("alarm_code") == code);
  rig.wait(2s);
  const std::array resting{rig.truth().signal(0), rig.truth().signal(1)};
  rig.start(0, 0);
  rig.wait(2s);
  CHECK(rig.get("refusal") == 5);
  CHECK(rig.truth().signal(0) == resting[0]);
  CHECK(rig.truth().signal(1) == resting[1]);
  for (const char* off : {"step", "running", "done", "permitted", "sounder"})
    CHECK(rig.get(off) == 0);
  rig.check_surfaces();
}

void repair_and_check_recovers(LiftRig& rig) {
  rig.truth().defects() = {};
  rig.wait(1s);
  CHECK(rig.get("alarm") == 1);
  rig.check_recovers();
}

TEST_CASE("lift alarms: the way back works though the count went wrong before the alarm") {
  const auto verdict_after = [](int height_mm, std::string_view before_return, int code) {
    return verdict_of(a_lift +
                      fmt::format(R"(steps: [set: {{height_wanted: {}}}, press: start, sleep: 1s,
      inject: {{fault: encoder-loss, for: 700ms}}, sleep: 2s, {}, press: go_origin, wait: done or alarm,
      expect: alarm_code == {}, expect: alarm or abs(height) <= 10])",
                                  height_mm, before_return, code));
  };
  for (const int height_mm : {400, -400}) {
    CHECK(verdict_after(height_mm, "inject: {fault: e-stop, for: 1s}, sleep: 2s, press: reset",
                        0) == "");
    // Here the count is lost on the way back, so the support passes the origin.
    CHECK(
        verdict_after(height_mm,
                      "inject: {fault: e-stop, for: 1s}, sleep: 2s, press: reset, "
                      "press: go_origin, inject: {fault: encoder-loss, for: 800ms}, sleep: 900ms, "
                      "inject: {fault: encoder-loss, for: 800ms}",
                      0) == "");
    // With no alarm before it, the wrong count is news.
    CHECK(verdict_after(height_mm, "wait: done", 8) == "");
  }
}

TEST_CASE("lift alarms: a lasting cause in any step stands in the way of a reset") {
  for (const auto& [code, defects] : {std::pair{1, lift::Defects{.e_stop_pressed = true}},
                                      {2, lift::Defects{.motor_tripped = true}},
                                      {7, lift::Defects{.extra_load_kg = 2200}}}) {
    for (const int step : {2, 3, 4, 5, 6}) {
      LiftRig rig;
      rig.start(3, 100);
      rig.wait_until([&] { return rig.get("step") == step; });
      rig.wait(5s);
      rig.truth().defects() = defects;
      check_alarm(rig, code);
      rig.command("reset");
      CHECK(rig.get("alarm_code") == code);
      CHECK(rig.get("refusal") == 5);
      repair_and_check_recovers(rig);
    }
  }
}

TEST_CASE("lift alarms: a jam and a dead encoder both give no movement after a second") {
  for (const lift::Defects& defects :
       {lift::Defects{.jammed = true}, lift::Defects{.encoder_gain = 0}}) {
    LiftRig rig;
    rig.start(0, 400);
    rig.wait(3s);
    rig.truth().defects() = defects;
    rig.wait(950ms);
    CHECK(rig.get("alarm") == 0);
    rig.wait(100ms);
    CHECK(rig.get("alarm") == 1);
    check_alarm(rig, 3);
    repair_and_check_recovers(rig);
  }
}

TEST_CASE("lift alarms: a job straight after a lost count finds the origin first") {
  LiftRig rig;
  rig.truth().defects().encoder_gain = 0;
  rig.start(0, 400);
  check_alarm(rig, 3);
  CHECK(rig.truth().height_mm() - rig.get("height_measured") > 30);
  rig.truth().defects() = {};
  rig.command("reset");
  rig.start(0, 400);
  CHECK(rig.get("step") == 1);
  rig.check_job_ends_at(1, 400);
}

TEST_CASE("lift alarms: a worn brake stops out of tolerance with no second try") {
  LiftRig rig;
  rig.truth().defects().extra_coast_mm = 15;
  rig.start(0, 200);
  check_alarm(rig, 4);
  CHECK(rig.truth().height_mm() > 210);
  repair_and_check_recovers(rig);
}

TEST_CASE("lift alarms: running onto either limit is overtravel and it can drive off again") {
  for (const auto& [surface, limit] : {std::pair{0, "upper_limit"}, {5, "lower_limit"}}) {
    LiftRig rig("carrying: 0");
    rig.truth().defects().encoder_gain = 0.9;
    rig.start(surface, 499);
    check_alarm(rig, 5);
    CHECK(rig.get(limit) == 1);
    repair_and_check_recovers(rig);
  }
}

TEST_CASE("lift alarms: a jammed transfer times out with the surface halfway") {
  for (const int step : {3, 5}) {
    LiftRig rig;
    rig.start(10, 0);
    rig.wait_until([&] { return rig.get("step") == step; });
    rig.wait(7s);
    rig.truth().defects().transfer_jammed = true;
    check_alarm(rig, 6);
    CHECK(rig.get(step == 3 ? "where_1" : "where_10") == 3);
    CHECK(rig.get("surface") == 0);
    repair_and_check_recovers(rig);
  }
}

TEST_CASE("lift alarms: a drifting encoder lies until a level switch disagrees") {
  LiftRig rig;
  rig.truth().defects().encoder_gain = 0.97;
  rig.start(0, -490);
  rig.wait_for_job();
  CHECK(rig.get("done") == 1);
  CHECK(rig.truth().height_mm() < -500);
  rig.command("go_origin");
  rig.wait_for_job();
  rig.start(2, 0);
  check_alarm(rig, 8);
  CHECK(rig.get("surface") == 1);
  repair_and_check_recovers(rig);
}

TEST_CASE("lift alarms: the host must keep beating while a job runs and only then") {
  LiftRig rig;
  rig.set("host_timeout", 5);
  rig.wait(5s);
  rig.start(0, 499);
  for (int beat = 1; beat <= 10; ++beat) {
    rig.wait(450ms);
    rig.set("host_beat", beat);
  }
  rig.command("pause");
  rig.wait(5s);
  rig.command("start");
  rig.wait(450ms);
  CHECK(rig.get("alarm") == 0);
  rig.wait(100ms);
  CHECK(rig.get("alarm") == 1);
  check_alarm(rig, 9);
  rig.set("host_timeout", 0);
  repair_and_check_recovers(rig);
}

TEST_CASE("lift alarms: with its position lost it finds the origin from either side") {
  for (const int height_mm : {-450, -3, 0, 300}) {
    LiftRig rig(fmt::format("referenced: false, start_height: {}", height_mm));
    CHECK(rig.get("height_measured") == 0);
    check_alarm(rig, 10);
    repair_and_check_recovers(rig);
  }
}

TEST_CASE(
    "lift mechanics: the transfer moves only at a level and holds the support while between") {
  Rig rig({"mode: stop, machine: lift"});
  const auto& truth = *rig.world.devices().front().mechanics();
  const auto hold = [&](std::string_view output, Duration span) {
    rig.set(output, 1);
    rig.wait(span);
    rig.set(output, 0);
    rig.wait(1s);
  };
  hold("slide_out", 5s);
  CHECK(truth.signal(1) == 0);
  hold("lower", 20s);  // 800 mm at 40 mm/s
  hold("slide_out", 5s);
  CHECK(truth.signal(1) == doctest::Approx(500).epsilon(0.01));
  const double height_mm = truth.signal(0);
  hold("raise", 5s);
  CHECK(truth.signal(0) == height_mm);
}

}  // namespace
}  // namespace ttyplc::testing
