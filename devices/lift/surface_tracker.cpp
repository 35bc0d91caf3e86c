#include "devices/lift/surface_tracker.hpp"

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
  for (int surface = 1; surface <= surface_count; ++surface) {
    const bool stocked = memory.get(io_.stock_switches + static_cast<unsigned>(surface - 1));
    if (aboard_ == 0 && sees_a_surface && is_stocked(surface) && !stocked) aboard_ = surface;
    if (aboard_ == surface && !sees_a_surface && stocked) aboard_ = 0;
    stocked_[bit_for(surface)] = stocked;
  }
}

bool SurfaceTracker::is_stocked(int surface) const { return stocked_[bit_for(surface)]; }

Whereabouts SurfaceTracker::where_is(int surface) const {
  if (surface == aboard_ && loaded_) return Whereabouts::on_support;
  if (surface == aboard_ && between_) return Whereabouts::between;
  return is_stocked(surface) ? Whereabouts::in_stock : Whereabouts::missing;
}

bool SurfaceTracker::is_contradictory() const {
  if (aboard_ == 0) return loaded_ || between_;
  return loaded_ == between_ || is_stocked(aboard_);
}

}  // namespace ttyplc::lift
