#include "devices/parts/axis.hpp"

#include "devices/parts/sensors.hpp"
#include "support/test.hpp"

namespace ttyplc::parts {
namespace {

constexpr Axis::Spec spec{.min_mm = -100, .max_mm = 100, .speed_mm_s = 40, .ramp = 500ms};

TEST_CASE("axis: ramps and coasts by the same distances whatever the step") {
  for (const Duration step : {1ms, 40ms, 1000ms}) {
    Axis axis(spec, 0);
    axis.set_coast(6);
    for (Duration t{}; t < 1s; t += step) axis.drive(Direction::forward, step);
    CHECK(axis.position_mm() == doctest::Approx(10 + 20));
    for (Duration t{}; t < 1s; t += step) axis.drive(Direction::none, step);
    CHECK(axis.position_mm() == doctest::Approx(30 + 6));
    CHECK(axis.speed_mm_s() == 0);
  }
}

TEST_CASE("axis: coasts a quarter as far from half its speed and stops before it reverses") {
  Axis axis(spec, 0);
  axis.set_coast(8);
  axis.drive(Direction::forward, 250ms);
  axis.drive(Direction::reverse, 200ms);
  CHECK(axis.position_mm() == doctest::Approx(2.5 + 2));
}

TEST_CASE("axis: ends at its hard stops") {
  Axis axis(spec, 0);
  axis.drive(Direction::reverse, 1min);
  CHECK(axis.position_mm() == -100);
  CHECK(axis.speed_mm_s() == 0);
}

TEST_CASE("encoder: counts in whole steps and loses no fraction") {
  Encoder encoder(0.5, 0);
  encoder.turn(-0.2);
  CHECK(encoder.count() == 0);
  for (int i = 0; i < 49; ++i) encoder.turn(-0.2);
  CHECK(encoder.count() == -20);
}

}  // namespace
}  // namespace ttyplc::parts
