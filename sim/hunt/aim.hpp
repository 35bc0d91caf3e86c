#pragma once

#include <string>
#include <vector>

#include "sim/hunt/baseline.hpp"
#include "sim/hunt/trial.hpp"

// Turns a frame of the baseline into the keys and events that reach the same frame in a trial.
namespace ttyplc::hunt {

/// A fault that fires at this frame. With `fires_always`, a line fault fires at every request of
/// that kind.
Injection aim_at(std::size_t frame, const Baseline& baseline, FaultKind kind, FaultSpec::Given keys,
                 bool fires_always = false);

/// An event that forces what this request reads to other values than it had. Null if it cannot.
NodePtr marking_event(const LoggedFrame& read, const WorldSpec& world);

/// What the protocol lets a fault do to a reply, and a host notice.
struct ReplyParts {
  bool has_checksum = false;
  bool has_station = false;
  std::string marked_data;  ///< for the fault key `data`; empty if the reply has none
};

ReplyParts parts_of(const LoggedFrame& frame, const WorldSpec& world);

}  // namespace ttyplc::hunt
