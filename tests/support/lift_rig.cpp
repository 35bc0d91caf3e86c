#include "support/lift_rig.hpp"

#include <cmath>

#include "support/test.hpp"

namespace ttyplc::testing {

LiftRig::LiftRig(const std::string& parameters, std::uint64_t seed)
    : Rig({fmt::format("machine: {{type: lift, {}}}", parameters)}, Timing::instant, seed) {}

lift::LiftMechanics& LiftRig::truth() {
  return dynamic_cast<lift::LiftMechanics&>(*world.devices().front().mechanics());
}

void LiftRig::start(int surface, int height_mm) {
  set("surface_wanted", surface);
  set("height_wanted", height_mm);
  command("start");
}

void LiftRig::wait_for_job() {
  wait_until([this] { return get("D111") == 0; });
}

void LiftRig::check_job_ends_at(int surface, int height_mm) {
  wait_for_job();
  wait(1s);
  INFO(journal);
  REQUIRE(get("done") == 1);
  CHECK(std::abs(truth().height_mm() - height_mm) <= 10);
  CHECK(truth().aboard() == surface);
  CHECK(get("surface") == surface);
  check_surfaces();
  journal.clear();
}

void LiftRig::check_surfaces() {
  const bool is_between = truth().signal(1) > 0;
  int stocked = 0;
  for (int surface = 1; surface <= lift::surface_count; ++surface) {
    const bool is_aboard = truth().aboard() == surface;
    const int place_aboard = is_between ? 3 : 2;
    CHECK(truth().in_stock(surface) == (is_aboard ? 0 : surface));
    CHECK(get(fmt::format("D{}", 119 + surface)) == (is_aboard ? place_aboard : 1));
    if (!is_aboard) stocked |= 1 << (surface - 1);
  }
  CHECK(get("stocked") == stocked);
}

void LiftRig::check_recovers() {
  command("reset");
  CHECK(get("alarm_code") == 0);
  CHECK(get("permitted") == 1);
  const int aboard = truth().aboard();
  command("go_origin");
  check_job_ends_at(aboard, 0);
  CHECK(get("at_origin") == 1);
  start(7, -300);
  check_job_ends_at(7, -300);
}

}  // namespace ttyplc::testing
