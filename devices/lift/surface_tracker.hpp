#pragma once

#include <bitset>

#include "devices/api/memory.hpp"
#include "devices/lift/design.hpp"
#include "devices/lift/io.hpp"
#include "devices/lift/registers.hpp"

namespace ttyplc::lift {

/// The part of the control logic that tracks where each surface is. It uses only the switches, not
/// the commands, so a pause or an alarm cannot make it lose a surface.
class SurfaceTracker {
 public:
  SurfaceTracker(const Design& design, const Io& io);

  void sense(const Memory& memory);
  /// Call this if surfaces may have moved undetected. It assumes that the surface whose stock is
  /// empty is on the support.
  void recount();
  void serialize(Archive& archive);

  /// The surface that is on the support, or is moving between the support and its stock. 0 for
  /// none.
  [[nodiscard]] int aboard() const { return aboard_; }
  [[nodiscard]] int on_support() const { return loaded_ ? aboard_ : 0; }
  [[nodiscard]] bool is_between() const { return between_; }
  [[nodiscard]] bool is_stocked(int surface) const;
  [[nodiscard]] unsigned stocked_bits() const { return static_cast<unsigned>(stocked_.to_ulong()); }
  [[nodiscard]] Location where_is(int surface) const;
  /// Whether the switches show an impossible state.
  [[nodiscard]] bool is_contradictory() const;

 private:
  Io io_;
  int missing_;
  std::bitset<surface_count> stocked_;
  bool loaded_ = false;
  bool between_ = false;
  int aboard_ = 0;
};

}  // namespace ttyplc::lift
