#pragma once

#include <cstdint>

#include "devices/api/memory.hpp"
#include "devices/lift/design.hpp"
#include "devices/lift/io.hpp"
#include "devices/parts/axis.hpp"

namespace ttyplc::lift {

/// The part of the control logic that knows the height, and runs the lift motor to reach another.
class Positioner {
 public:
  enum class Progress : std::uint8_t { moving, arrived, no_movement, out_of_tolerance };

  Positioner(const Design& design, const Io& io);

  /// Reads the encoder. Comes first in every scan.
  void sense(const Memory& memory, Duration elapsed);

  /// One scan of a move by the encoder. It cuts the motor early by the coast that it expects, and
  /// makes no second try.
  Progress move_to(double target_mm);
  /// The same to height 0. If the encoder is not to be trusted, it goes by the origin's cam
  /// instead, and counts afresh from there.
  Progress move_to_origin(const Memory& memory);
  /// Stops the motor. The next move waits until the support is at rest.
  void halt();
  void distrust_encoder() { referenced_ = false; }
  /// The height reads 0 wherever the support is now.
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
  Duration unchanged_for_;  ///< neither the count nor the motor
};

}  // namespace ttyplc::lift
