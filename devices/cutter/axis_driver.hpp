#pragma once

#include <cstdint>

#include "base/archive.hpp"
#include "devices/cutter/io.hpp"

namespace ttyplc::cutter {

/// The part of the control logic that counts the pulses of one axis, and commands its motion.
class AxisDriver {
 public:
  enum class Homing : std::uint8_t { under_way, done, failed };

  AxisDriver(std::size_t axis, const AxisIo& io, double position_mm);

  /// Call it first in every scan. The axis then stops, unless a move is commanded in the same scan.
  void sense(const Memory& memory);
  /// Returns true when the axis has arrived.
  bool move_to(double position_mm, double speed_mm_s);
  Homing home(const Memory& memory, double rapid_mm_s);
  void halt() {
    speed_mm_s_ = 0;
    search_ = Search::none;
  }
  void write(Memory& memory) const;
  /// Ignores the pulses that were sent before now.
  void count_from_here(const Memory& memory) { counter_ = memory.get(io_.pulses); }
  void serialize(Archive& archive);

  [[nodiscard]] double position_mm() const { return position_mm_; }
  [[nodiscard]] bool is_going_out() const { return speed_mm_s_ > 0 && target_ > pulses_; }

 private:
  enum class Search : std::uint8_t { none, to_switch, off_switch, to_zero };

  void begin(Search search, double reach_mm);
  void count_from(int pulses);

  std::size_t axis_;
  AxisIo io_;
  std::uint16_t counter_ = 0;
  int pulses_ = 0;  ///< from home
  double position_mm_ = 0;
  int target_ = 0;
  double speed_mm_s_ = 0;
  Search search_ = Search::none;
};

}  // namespace ttyplc::cutter
