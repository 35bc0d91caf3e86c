#include "devices/lift/surface_tracker.hpp"

#include <bit>
#include <utility>

namespace ttyplc::lift {
namespace {

std::size_t bit_for(int surface) { return static_cast<std::size_t>(surface - 1); }

}  // namespace

SurfaceTracker::SurfaceTracker(const Design& design, const Io& io)
    : io_(io), missing_(design.missing_surface) {}

void SurfaceTracker::recount() {
  if (!is_contradictory()) return;
  aboard_ = 0;
  if (!loaded_ && !between_) return;
  for (int surface = 1; surface <= surface_count; ++surface) {
    if (!is_stocked(surface) && (aboard_ == 0 || aboard_ == missing_)) aboard_ = surface;
  }
}

void SurfaceTracker::sense(const Memory& memory) {
  loaded_ = memory.get(io_.load_switch);
  between_ = memory.get(io_.gap_blocked);
  const bool sees_a_surface = loaded_ || between_;
  const std::bitset<surface_count> before =
      std::exchange(stocked_, memory.get_bits(io_.stock_switches, surface_count));
  const auto emptied = (before & ~stocked_).to_ulong();
  if (aboard_ == 0 && sees_a_surface && emptied != 0) aboard_ = std::countr_zero(emptied) + 1;
  if (aboard_ != 0 && !sees_a_surface && is_stocked(aboard_)) aboard_ = 0;
}

void SurfaceTracker::serialize(Archive& archive) {
  unsigned stocked = stocked_bits();
  archive("stocked", stocked);
  stocked_ = stocked;
  archive("loaded", loaded_);
  archive("between", between_);
  archive("aboard", aboard_, 0, surface_count);
}

bool SurfaceTracker::is_stocked(int surface) const { return stocked_[bit_for(surface)]; }

Location SurfaceTracker::where_is(int surface) const {
  if (surface == aboard_ && loaded_) return Location::on_support;
  if (surface == aboard_ && between_) return Location::between;
  return is_stocked(surface) ? Location::in_stock : Location::missing;
}

bool SurfaceTracker::is_contradictory() const {
  if (aboard_ == 0) return loaded_ || between_;
  return loaded_ == between_ || is_stocked(aboard_);
}

}  // namespace ttyplc::lift
