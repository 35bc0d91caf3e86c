#pragma once

#include <string>
#include <vector>

#include "base/result.hpp"
#include "devices/cutter/registers.hpp"

// When the cutter accepts a job, it plans the whole job as a list of segments. X moves only after Z
// has left the bar. Cutting starts only after the wheel is at speed.
namespace ttyplc::cutter {

/// One motion of one axis, or a wait for the wheel. Only cutting segments move at the feed speed.
struct Segment {
  Phase phase = Phase::idle;
  std::size_t axis = z_axis;
  double to_mm = 0;
  double fed_after_mm = 0;  ///< the total cutting distance at the end of this segment
  bool ends_slice = false;

  void serialize(Archive& archive) {
    archive("phase", phase, Phase::homing, Phase::spinning_down);
    archive("axis", axis, x_axis, z_axis);
    archive("to_mm", to_mm);
    archive("fed_after_mm", fed_after_mm);
    archive("ends_slice", ends_slice);
  }
};

struct Plan {
  std::string summary;
  std::vector<Segment> segments;
  int wheel_rpm = 0;  ///< 0 for a move or for homing
  double feed_mm_s = 0;

  void serialize(Archive& archive) {
    archive.list("legs", segments);
    archive("wheel_rpm", wheel_rpm);
    archive("feed_mm_s", feed_mm_s);
  }
};

// These fail, with the reason, if a setting that the job needs is out of range or not BCD.
Result<Plan> plan_cut(const Memory& memory, const Registers& registers,
                      const PerAxis<double>& from_mm);
Result<Plan> plan_move(const Memory& memory, const Registers& registers);

Plan plan_homing();
/// The segments that replace the rest of a cut after a stop command.
std::vector<Segment> stop_segments();

}  // namespace ttyplc::cutter
