#pragma once

#include <cstdint>

#include "devices/api/memory.hpp"
#include "devices/lift/design.hpp"
#include "devices/lift/io.hpp"
#include "devices/parts/axis.hpp"

namespace ttyplc::lift {

/// The part of the control logic that tracks the height, and drives the lift motor to a target.
class Positioner {
 public:
  enum class Progress : std::uint8_t { moving, arrived, no_movement, out_of_tolerance };

  Positioner(const Design& design, const Io& io);

  /// Reads the encoder. Call it first in every scan.
  void sense(const Memory& memory, Duration elapsed);

  /// Runs one scan of a move. It turns the motor off early, by the expected coast distance. If the
  /// support misses the target, it does not try again.
  Progress move_to(double target_mm);
  /// The same, to height 0. If the encoder's count may be wrong, it searches for the origin switch
  /// instead, and resets the count there.
  Progress move_to_origin(const Memory& memory);
  /// Stops the motor. The next move waits until the support is at rest.
  void halt();
  void invalidate_position() { referenced_ = false; }
  /// Defines the support's current position as height 0.
  void count_from_here(const Memory& memory) {
    count_ = count_at_origin_ = memory.get_signed(io_.encoder);
  }
  void serialize(Archive& archive);

  [[nodiscard]] double height_mm() const;
  [[nodiscard]] bool is_referenced() const { return referenced_; }
  [[nodiscard]] parts::Direction motor() const { return motor_; }

 private:
  enum class Phase : std::uint8_t { ready, driving, settling };

  [[nodiscard]] bool is_at_rest() const { return unchanged_for_ >= rest_time_; }
  void enter(Phase phase, parts::Direction motor);
  [[nodiscard]] Progress watch_drive() const;
  Progress settle(double target_mm);

  Design design_;
  Io io_;
  Duration rest_time_;
  Phase phase_ = Phase::ready;
  parts::Direction motor_ = parts::Direction::none;
  bool referenced_;
  int count_ = 0;
  int count_at_origin_ = 0;
  Duration unchanged_for_;  ///< the time since the count or the motor last changed
};

}  // namespace ttyplc::lift
