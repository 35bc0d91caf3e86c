#include "devices/lift/positioner.hpp"

#include <algorithm>
#include <cmath>

namespace ttyplc::lift {
namespace {

using parts::Direction;

constexpr Duration no_movement_time = 1s;
constexpr Duration shortest_rest_time = 200ms;

/// If the count has not changed for as long as a full stop takes, the support is at rest.
Duration rest_time_for(const Design& design) {
  return std::max(shortest_rest_time, from_seconds(2 * design.coast_mm / design.lift_speed_mm_s));
}

}  // namespace

Positioner::Positioner(const Design& design, const Io& io)
    : design_(design),
      io_(io),
      rest_time_(rest_time_for(design)),
      referenced_(design.starts_referenced),
      unchanged_for_(rest_time_) {}

void Positioner::sense(const Memory& memory, Duration elapsed) {
  const int count = memory.get_signed(io_.encoder);
  unchanged_for_ = count == count_ ? unchanged_for_ + elapsed : Duration{};
  count_ = count;
}

double Positioner::height_mm() const {
  return (count_ - count_at_origin_) * design_.encoder_step_mm;
}

Positioner::Progress Positioner::move_to(double target_mm) {
  const double to_go_mm = target_mm - height_mm();
  if (phase_ == Phase::ready && is_at_rest()) {
    if (std::abs(to_go_mm) <= design_.coast_mm) return settle(target_mm);
    enter(Phase::driving, to_go_mm > 0 ? Direction::forward : Direction::reverse);
  }
  if (phase_ == Phase::driving && sign_of(motor_) * to_go_mm <= design_.coast_mm) {
    enter(Phase::settling, Direction::none);
  }
  return phase_ == Phase::settling ? settle(target_mm) : watch_drive();
}

Positioner::Progress Positioner::move_to_origin(const Memory& memory) {
  if (referenced_) return move_to(0);
  const Direction towards = memory.get(io_.above_origin) ? Direction::reverse : Direction::forward;
  if (phase_ == Phase::ready && is_at_rest()) enter(Phase::driving, towards);
  if (phase_ == Phase::driving && motor_ != towards) {
    count_at_origin_ = count_;
    referenced_ = true;
    enter(Phase::settling, Direction::none);
  }
  return watch_drive();
}

void Positioner::halt() {
  if (phase_ != Phase::ready) enter(Phase::ready, Direction::none);
}

void Positioner::serialize(Archive& archive) {
  archive("phase", phase_, Phase::ready, Phase::settling);
  archive("motor", motor_, Direction::reverse, Direction::forward);
  archive("referenced", referenced_);
  archive("count", count_, INT16_MIN, INT16_MAX);
  archive("count_at_origin", count_at_origin_, INT16_MIN, INT16_MAX);
  archive("unchanged_for", unchanged_for_);
}

void Positioner::enter(Phase phase, Direction motor) {
  phase_ = phase;
  motor_ = motor;
  unchanged_for_ = {};
}

Positioner::Progress Positioner::watch_drive() const {
  const bool is_stuck = phase_ == Phase::driving && unchanged_for_ >= no_movement_time;
  return is_stuck ? Progress::no_movement : Progress::moving;
}

Positioner::Progress Positioner::settle(double target_mm) {
  if (!is_at_rest()) return Progress::moving;
  phase_ = Phase::ready;
  const bool is_near = std::abs(target_mm - height_mm()) <= tolerance_mm;
  return is_near ? Progress::arrived : Progress::out_of_tolerance;
}

}  // namespace ttyplc::lift
