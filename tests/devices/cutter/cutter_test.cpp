#include <cmath>
#include <utility>

#include "devices/cutter/mechanics.hpp"
#include "support/frames.hpp"
#include "support/rig.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

using cutter::Defects;
using cutter::x_axis;
using cutter::y_axis;
using cutter::z_axis;

/// Set for a cut right through the bar.
class CutterRig : public Rig {
 public:
  explicit CutterRig(const std::string& parameters = "")
      : Rig({fmt::format(
            "model: cpm2ah, mode: monitor, machine: {{type: cutter, {}}}, memory: {{cut_mode: 1, "
            "wheel_wanted: 2800, feed: 5, depth: 150, step: 30, slices: 2, pitch: 12, stroke: 20}}",
            parameters)}) {}

  cutter::CutterMechanics& truth() {
    return dynamic_cast<cutter::CutterMechanics&>(*world.devices().front().mechanics());
  }
  double at(std::size_t axis) { return truth().position_mm(axis); }

  void run(std::string_view bit) {
    command(bit);
    wait_until([this] { return get("phase") == 0; });
  }

  void cut_to(double depth_mm) {
    command("start");
    wait_until([&] { return truth().cut_depth_mm() >= depth_mm; });
  }

  void check_alarm_and_recovery(int code) {
    wait_until([this] { return get("alarm") == 1; });
    CHECK(get("alarm_code") == code);
    const double z_mm = at(z_axis);
    wait(4s);
    CHECK(at(z_axis) == z_mm);
    CHECK(truth().wheel_rpm() == 0);
    truth().defects() = {};
    wait(1s);
    command("reset");
    run("home");
    CHECK(std::abs(at(x_axis)) + std::abs(at(y_axis)) + std::abs(at(z_axis)) < 0.1);
    run("start");
    CHECK(get("done") == 1);
    CHECK(truth().cut_depth_mm() == doctest::Approx(150).epsilon(0.001));
  }
};

/// A job's true path, as the points where it turns, and its seconds of cutting.
std::pair<std::string, double> trace_job(CutterRig& rig) {
  std::string path;
  std::string leg;
  double cutting_s = 0;
  std::array<double, 3> last{};
  std::pair<std::size_t, bool> heading{};
  rig.command("start");
  rig.wait_until(
      [&] {
        cutting_s += rig.get("phase") == 5 ? 0.003 : 0;
        for (const std::size_t axis : {x_axis, y_axis, z_axis}) {
          if (rig.at(axis) == last[axis]) continue;
          const std::pair now{axis, rig.at(axis) > last[axis]};
          if (std::exchange(heading, now) != now) path += leg;
          last[axis] = rig.at(axis);
          leg = fmt::format("{}{} ", "XYZ"[axis], std::lround(last[axis]));
        }
        return rig.get("done") == 1;
      },
      3ms);
  return {path + leg, cutting_s};
}

TEST_CASE("cutter: each mode traces its own path and parts the bar in the time its feed implies") {
  struct Case {
    int mode;
    std::string path;
    double fed_mm;
  };
  for (const auto& [mode, path, fed_mm] :
       {Case{1, "Z200 Z0 ", 150}, Case{2, "Z140 Z110 Z200 Z0 ", 90 + 90},
        Case{3, "Z80 Y20 Z110 Y0 Z140 Y20 Z170 Y0 Z200 Y20 Z0 Y0 ", 150 + (5 * 20)},
        Case{4, "Z200 Z45 X12 Z200 Z0 ", 2 * 150}}) {
    for (const double feed : {5.0, 0.7}) {
      CutterRig rig;
      rig.set("cut_mode", mode);
      rig.set("feed", feed);
      const auto [traced, cutting_s] = trace_job(rig);
      CHECK(traced == path);
      CHECK(cutting_s == doctest::Approx(fed_mm / feed).epsilon(0.005));
      CHECK(rig.truth().cut_depth_mm() == 150);
      CHECK(rig.truth().wheel_rpm() == 0);
      CHECK(rig.get("progress") == 100);
      CHECK(rig.get("slices_done") == (mode == 4 ? 2 : 1));
    }
  }
}

TEST_CASE("cutter: no order of commands turns the wheel with the hood open or moves X in the cut") {
  Random random(5, "commands");
  CutterRig rig("rapid_speed: 60");
  int scans_in_cut = 0;
  int scans_open = 0;
  int breaches = 0;
  for (int round = 0; round < 4000; ++round) {
    const auto below = [&](unsigned limit) { return static_cast<unsigned>(random.next() % limit); };
    rig.set("cut_mode", 1 + below(4));
    rig.set("depth", 1 + below(8));
    rig.set("x_wanted", below(100));
    rig.set("z_wanted", below(70));
    rig.set("command",
            below(8) == 0 ? below(64) : 9 << (below(4) / 3 * 2));  // mostly reset and start
    rig.truth().defects() = {.e_stop_pressed = below(25) == 0, .hood_pulled = below(4) == 0};
    if (below(40) == 0) rig.send(sealed("@00SC00") + sealed("@00SC02"));
    for (unsigned scans = below(700); scans > 0; --scans) {
      const double x_mm = rig.at(x_axis);
      rig.wait(3ms);
      const bool is_in_cut = rig.at(z_axis) > 50.05;
      const bool is_open = rig.truth().is_hood_open();
      scans_in_cut += is_in_cut ? 1 : 0;
      scans_open += is_open ? 1 : 0;
      breaches +=
          (is_in_cut && rig.at(x_axis) != x_mm) || (is_open && rig.truth().wheel_rpm() > 0) ? 1 : 0;
    }
    // The logic must not lean on the mechanics to hold it back.
    REQUIRE(std::abs((rig.get("x_counted") / 10.0) - rig.at(x_axis)) < 0.2);
    REQUIRE((rig.get("wheel_run") == 0 || !rig.truth().is_hood_open()));
    rig.journal.clear();
  }
  CHECK(breaches == 0);
  CHECK(scans_in_cut > 10000);
  CHECK(scans_open > 10000);
}

TEST_CASE("cutter: the load follows the chord and an overload slows the feed before it trips") {
  CutterRig rig;
  rig.set("feed", 2);
  rig.cut_to(15);
  CHECK(std::abs(rig.get("motor_load") - (8.2 + (85 * 0.4 * 0.6))) < 1.5);
  rig.wait_until([&] { return rig.truth().cut_depth_mm() >= 75; });
  CHECK(std::abs(rig.get("motor_load") - (8.2 + (85 * 0.4))) < 1.5);

  CutterRig hard("hardness: 3");
  CHECK(trace_job(hard).second > 60);
  CutterRig harder;
  harder.truth().defects().extra_hardness = 15;
  harder.command("start");
  harder.check_alarm_and_recovery(4);
}

TEST_CASE("cutter: pause holds the axes with the wheel turning and stop leaves the cut") {
  CutterRig rig;
  rig.cut_to(20);
  rig.command("pause");
  const double z_mm = rig.at(z_axis);
  rig.wait(5s);
  CHECK(rig.at(z_axis) == z_mm);
  CHECK(rig.get("status") == 0b11'1100'1001);
  rig.command("start");
  rig.wait(2s);
  CHECK(rig.at(z_axis) == doctest::Approx(z_mm + 10).epsilon(0.001));
  rig.run("stop");
  CHECK(std::abs(rig.at(z_axis)) < 0.03);
  CHECK(rig.get("status") == 0b11'0000'0011);
  CHECK(rig.get("progress") == 20);
}

TEST_CASE("cutter: homes from anywhere and then moves where it is told") {
  CutterRig rig("homed: false, start_x: 200, start_y: 123.4, start_z: 50");
  rig.command("move");
  CHECK(rig.get("refusal") == 2);
  rig.run("home");
  rig.set("x_wanted", 12.3);
  rig.set("y_wanted", 400);
  rig.set("z_wanted", 45);
  rig.run("move");
  CHECK(std::abs(rig.at(x_axis) - 12.3) + std::abs(rig.at(y_axis) - 400) +
            std::abs(rig.at(z_axis) - 45) <
        0.1);
  CHECK(rig.get("DM102") == 0x0123);
  CHECK(rig.get("DM103") == 0x4000);
  CHECK(rig.get("DM104") == 0x0450);
}

TEST_CASE("cutter: a refused start moves nothing and leaves the lowest reason") {
  const auto refusal = [](const std::string& parameters, std::string_view point, double value) {
    CutterRig rig(parameters);
    rig.set("cut_mode", 4);
    rig.set(point, value);
    rig.command("start");
    CHECK(rig.get("running") == 0);
    return rig.get("refusal");
  };
  CHECK(refusal("homed: false", "feed", 0) == 2);
  for (const auto& [point, value] : {std::pair{"cut_mode", 5.0},
                                     {"wheel_wanted", 3401},
                                     {"feed", 0.04},
                                     {"feed", 5.01},
                                     {"DM3", 200},
                                     {"depth", 150.1},
                                     {"slices", 0},
                                     {"pitch", 200.1}}) {
    CHECK(refusal("hood_shut: false", point, value) == 3);
  }
  CHECK(refusal("hood_shut: false, clamped: false", "feed", 1) == 4);
  CHECK(refusal("clamped: false", "feed", 1) == 6);
  CutterRig busy;
  busy.command("start");
  busy.command("home");
  CHECK(busy.get("refusal") == 1);
}

TEST_CASE("cutter: each defect in the cut is found and there is a way back to work") {
  for (const auto& [code, defects] : {std::pair{1, Defects{.e_stop_pressed = true}},
                                      {2, Defects{.hood_forced = true}},
                                      {3, Defects{.inverter_tripped = true}},
                                      {5, Defects{.coolant_lost = true}},
                                      {6, Defects{.wheel_broken = true}},
                                      {8, Defects{.work_loose = true}}}) {
    CutterRig rig;
    rig.cut_to(40);
    rig.truth().defects() = defects;
    rig.wait(3s);
    CHECK(rig.truth().cut_depth_mm() < 43);
    rig.command(code == 5 ? "start" : "reset");
    CHECK(rig.get("refusal") == 5);
    rig.check_alarm_and_recovery(code);
  }
}

TEST_CASE("cutter: lost steps make the count lie until a limit or a homing shows it") {
  for (const int code : {7, 9}) {
    CutterRig rig("start_x: 100");
    rig.truth().defects().step_ratio[x_axis] = 0;
    rig.run("move");
    CHECK(rig.get("x_counted") == 0);
    CHECK(rig.at(x_axis) == 100);
    rig.set("x_wanted", 200);
    if (code == 7) rig.truth().defects() = {};
    rig.command(code == 7 ? "move" : "home");
    rig.check_alarm_and_recovery(code);
  }
}

TEST_CASE("cutter: a crawling wheel overloads and does not cut at full feed") {
  CutterRig rig;
  rig.set("wheel_wanted", 1);
  rig.run("start");
  CHECK(rig.get("alarm_code") == 4);
  CHECK(rig.truth().cut_depth_mm() < 10);
}

TEST_CASE("cutter: pause or stop while the wheel runs down does not spoil a finished cut") {
  for (const char* bit : {"pause", "stop"}) {
    CutterRig rig;
    rig.command("start");
    rig.wait_until([&] { return rig.get("phase") == 8; });
    rig.run(bit);
    CHECK(rig.get("done") == 1);
  }
}

}  // namespace
}  // namespace ttyplc::testing
