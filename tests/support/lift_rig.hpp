#pragma once

#include "devices/lift/mechanics.hpp"
#include "support/rig.hpp"

namespace ttyplc::testing {

/// A lift, worked through its registers and judged by its mechanics.
class LiftRig : public Rig {
 public:
  explicit LiftRig(const std::string& parameters = "", std::uint64_t seed = 0);

  [[nodiscard]] lift::LiftMechanics& truth();

  void start(int surface, int height_mm);
  void wait_for_job();
  /// Waits for the job, and checks that it ended well and within 10 mm by the true height.
  void check_job_ends_at(int surface, int height_mm);
  /// Checks that each surface is in exactly one place, and that the registers say which.
  void check_surfaces();
  /// The documented way back to work, and then a whole job.
  void check_recovers();
};

}  // namespace ttyplc::testing
