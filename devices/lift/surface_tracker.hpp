#pragma once

#include <bitset>

#include "devices/api/memory.hpp"
#include "devices/lift/design.hpp"
#include "devices/lift/io.hpp"
#include "devices/lift/registers.hpp"

namespace ttyplc::lift {

/// The part of the control logic that knows where each surface is. It goes by the switches alone,
/// and not by what was commanded, so no pause or alarm can make it lose one.
class SurfaceTracker {
 public:
  SurfaceTracker(const Design& design, const Io& io);

  void sense(const Memory& memory);
  /// For when surfaces may have moved unseen: the one aboard is the one whose stock is empty.
  void recount();
  void serialize(Archive& archive);

  /// The surface that is on the support or on its way to or from it; 0 for none.
  [[nodiscard]] int aboard() const { return aboard_; }
  [[nodiscard]] int on_support() const { return loaded_ ? aboard_ : 0; }
  [[nodiscard]] bool is_between() const { return between_; }
  [[nodiscard]] bool is_stocked(int surface) const;
  [[nodiscard]] unsigned stocked_bits() const { return static_cast<unsigned>(stocked_.to_ulong()); }
  [[nodiscard]] Whereabouts where_is(int surface) const;
  /// Whether the switches describe something that cannot be.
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
