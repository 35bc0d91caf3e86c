#include <cmath>
#include <set>

#include "support/frames.hpp"
#include "support/lift_rig.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

TEST_CASE("lift: rests referenced at the origin with surface 1") {
  LiftRig rig;
  CHECK(rig.get("D110") == 0b100'0011);  // loaded, permitted, at the origin
  CHECK(rig.get("D112") == 1);
  CHECK(rig.get("D113") == 0);
  CHECK(rig.get("D114") == 0b11'1111'1110);
  rig.check_surfaces();
  rig.wait(90500ms);
  CHECK(rig.get("D119") == 90);
}

TEST_CASE("lift: takes every surface to every other and ends within 10 mm") {
  int job = 0;
  std::set<int> loads_kg;
  for (int from = 0; from <= 10; ++from) {
    for (int to = 1; to <= 10; ++to, ++job) {
      const int height_mm = -499 + (998 * (job * 37 % 110) / 109);
      INFO(from, " to ", to, " at ", height_mm);
      LiftRig rig(fmt::format("carrying: {}", from), static_cast<unsigned>(job));
      rig.start(to, height_mm);
      rig.check_job_ends_at(to, height_mm);
      CHECK(std::abs(rig.get("height_measured") - rig.truth().height_mm()) <= 1);
      CHECK(rig.get("jobs") == 1);
      loads_kg.insert(rig.get("load_kg"));
    }
  }
  CHECK(loads_kg.size() == 10);
  CHECK(*loads_kg.rbegin() <= 2000);
}

TEST_CASE("lift: goes straight to any height near or far at any of its speeds") {
  for (const int speed : {5, 40, 500}) {
    LiftRig rig(fmt::format("lift_speed: {}, carrying: 5", speed));
    std::set<long> errors;
    for (const int height_mm : {3, 8, 20, 14, 14, 499, 490, -499, -495, 0, -100, 100}) {
      rig.start(0, height_mm);
      rig.check_job_ends_at(5, height_mm);
      errors.insert(std::lround(10 * (rig.truth().height_mm() - height_mm)));
    }
    CHECK(errors.size() > 5);
  }
}

TEST_CASE("lift: a change of surface goes through its steps in the time that its speeds imply") {
  LiftRig rig;
  rig.start(8, 200);
  std::string steps;
  rig.wait_until([&] {
    const char step = static_cast<char>('0' + rig.get("step"));
    if (!steps.ends_with(step)) steps += step;
    return step == '0';
  });
  CHECK(steps == "234560");
  // 800 + 500 + 1,500 mm at 40 mm/s, and 2 x 1,400 mm at 100 mm/s; three ramps and rests besides.
  const double taken_s = in_seconds(rig.world.now().time_since_epoch());
  CHECK(taken_s > 70 + 28);
  CHECK(taken_s < 70 + 28 + 2);
}

TEST_CASE("lift: loses and doubles no surface wherever a job is paused") {
  // The job takes under 87 s, and the pauses fall 0.23 s apart in each of three runs.
  for (const Duration offset : {0ms, 77ms, 155ms}) {
    LiftRig rig;
    rig.start(7, 50);
    rig.wait(offset);
    std::set<int> steps_paused_in;
    while (rig.get("running") == 1) {
      steps_paused_in.insert(rig.get("step"));
      rig.command("pause");
      rig.wait(400ms);
      const std::array resting{rig.truth().signal(0), rig.truth().signal(1)};
      rig.wait(200ms);
      if (rig.get("done") == 1) break;
      REQUIRE(rig.get("paused") == 1);
      CHECK(rig.truth().signal(0) == resting[0]);
      CHECK(rig.truth().signal(1) == resting[1]);
      rig.check_surfaces();
      rig.command("start");
      rig.wait(230ms);
    }
    CHECK(steps_paused_in == std::set{2, 3, 4, 5, 6});
    rig.check_job_ends_at(7, 50);
  }
}

TEST_CASE("lift: finds its way back from a job given up anywhere") {
  for (Duration at = 100ms; at < 8s; at += 170ms) {
    LiftRig rig("lift_speed: 400, transfer_speed: 1000");
    rig.start(9, 400);
    rig.wait(at);
    rig.command("pause");
    rig.wait(1s);
    rig.check_surfaces();
    rig.check_recovers();
  }
}

TEST_CASE("lift: a remote STOP halts a job anywhere and RUN finishes it") {
  const Framing format4;
  LiftRig rig;
  rig.start(2, 100);
  while (rig.get("running") == 1) {
    rig.send(format4.request("RS0"));
    rig.wait(500ms);
    const double height_mm = rig.truth().height_mm();
    rig.wait(2s);
    CHECK(rig.truth().height_mm() == height_mm);
    rig.send(format4.request("RR0"));
    rig.wait(1300ms);
  }
  rig.check_job_ends_at(2, 100);
}

TEST_CASE("lift: the lamp flashes through a job and the sounder sounds while a motor turns") {
  LiftRig rig;
  const auto flashes_in = [&](int tenths) {
    int rises = 0;
    for (int last = 0; tenths > 0; --tenths) {
      rig.wait(100ms);
      rises += rig.get("lamp") > last ? 1 : 0;
      last = rig.get("lamp");
    }
    return rises;
  };
  CHECK(flashes_in(30) == 0);
  rig.start(0, 400);
  CHECK(flashes_in(39) == 4);
  CHECK(rig.get("sounder") == 1);
  rig.command("pause");
  CHECK(flashes_in(30) == 3);
  CHECK(rig.get("sounder") == 0);
  rig.command("start");
  rig.check_job_ends_at(1, 400);
  CHECK(flashes_in(30) == 0);
  CHECK(rig.get("sounder") == 0);
}

TEST_CASE("lift: a return to the origin ends with done and is not counted as a job") {
  LiftRig rig("start_height: 300");
  CHECK(rig.get("at_origin") == 0);
  rig.command("go_origin");
  CHECK(rig.get("step") == 1);
  rig.check_job_ends_at(1, 0);
  CHECK(rig.get("jobs") == 0);
}

TEST_CASE("lift: a refused command moves nothing and leaves the lowest reason") {
  const auto refusal = [](LiftRig& rig, int surface, int height_mm) {
    const double before_mm = rig.truth().height_mm();
    rig.start(surface, height_mm);
    rig.wait(1s);
    CHECK(rig.truth().height_mm() == before_mm);
    return rig.get("refusal");
  };
  LiftRig rig("missing: 4");
  CHECK(rig.get("D123") == 0);
  CHECK(refusal(rig, 11, 0) == 3);
  CHECK(refusal(rig, -1, 0) == 3);
  CHECK(refusal(rig, 11, 500) == 3);
  CHECK(refusal(rig, 2, 500) == 4);
  CHECK(refusal(rig, 0, -500) == 4);
  CHECK(refusal(rig, 4, 0) == 7);
  rig.set("panel_local", 1);
  CHECK(refusal(rig, 4, 0) == 6);
  rig.truth().defects().e_stop_pressed = true;
  CHECK(refusal(rig, 4, 0) == 5);
  CHECK(refusal(rig, 4, 999) == 4);

  LiftRig away("start_height: 11");
  CHECK(refusal(away, 2, 0) == 2);
  away.start(1, 200);
  CHECK(away.get("refusal") == 0);
  away.start(11, 999);
  CHECK(away.get("refusal") == 1);
  away.command("go_origin");
  CHECK(away.get("refusal") == 1);
  away.check_job_ends_at(1, 200);

  // Only an accepted command clears done.
  CHECK(refusal(away, 2, 0) == 2);
  CHECK(away.get("done") == 1);
  away.command("go_origin");
  CHECK(away.get("done") == 0);
}

TEST_CASE("lift: the panel does the same jobs with no host but only in local control") {
  LiftRig rig;
  const auto press = [&](std::string_view button) {
    rig.set(button, 1);
    rig.wait(200ms);
    rig.set(button, 0);
    rig.wait(10ms);
  };
  rig.set("panel_surface", 6);
  rig.set("panel_height", -120);
  press("panel_start");
  CHECK(rig.get("running") == 0);

  rig.set("panel_local", 1);
  rig.set("host_timeout", 1);
  press("panel_start");
  CHECK(rig.get("local") == 1);
  CHECK(rig.get("refusal") == 0);  // a held button is one press
  press("panel_pause");
  CHECK(rig.get("paused") == 1);
  rig.command("start");
  CHECK(rig.get("refusal") == 6);
  press("panel_start");
  rig.check_job_ends_at(6, -120);
  CHECK(rig.get("permitted") == 0);
  press("panel_origin");
  rig.check_job_ends_at(6, 0);
}

TEST_CASE("lift: knows which surface it has after a host has swapped them in STOP") {
  const Framing format4;
  for (const Duration fetching : {0s, 7s, 15s}) {
    LiftRig rig;
    rig.start(6, 0);
    rig.wait_until([&] { return rig.get("step") == 3; });
    rig.send(format4.request("RS0") + format4.request("WW0Y00B0010004"));  // slide out
    rig.wait(15s);
    rig.send(format4.request("WW0Y00B0010018"));  // slide in, on the right
    rig.wait(fetching);
    rig.send(format4.request("RR0"));
    rig.command("pause");
    rig.wait(1s);
    CHECK(rig.truth().aboard() != 1);
    rig.check_surfaces();
    rig.check_recovers();
  }
}

TEST_CASE("lift: reaches the origin from nearby with the least and the most coast") {
  for (const int coast_mm : {0, 6}) {
    for (int height_mm = -15; height_mm <= 15; ++height_mm) {
      LiftRig rig(fmt::format("coast: {}, start_height: {}, carrying: 5", coast_mm, height_mm));
      rig.command("go_origin");
      rig.check_job_ends_at(5, 0);
    }
  }
}

}  // namespace
}  // namespace ttyplc::testing
