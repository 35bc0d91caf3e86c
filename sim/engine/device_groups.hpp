#pragma once

#include <cstddef>
#include <vector>

#include "sim/engine/world_context.hpp"

namespace ttyplc {

/// A group is the devices and lines that are connected to each other. Groups do not affect one
/// another, so one may fall behind the world's time until somebody needs it.
///
/// That is much cheaper with hundreds of PLCs. Their memory does not fit in the processor's cache,
/// and a PLC that runs several scans in a row is loaded into it only once.
class DeviceGroups {
 public:
  explicit DeviceGroups(WorldContext& context) : context_(context) {}

  /// Call this for each item, in the agenda's order.
  void add(Scheduled& item, std::size_t group);

  /// Brings those groups up to the world's time that have traffic, or whose turn it is.
  void catch_up_some();
  /// Brings this item's group up to the world's time.
  void catch_up(const Scheduled& item) { catch_up(groups_[group_of_slot_[item.slot()]]); }
  void catch_up_all();

 private:
  struct Group {
    std::vector<Scheduled*> items;
    Instant caught_up_to;
  };

  void catch_up(Group& group);

  WorldContext& context_;
  std::vector<Group> groups_;
  std::vector<std::size_t> group_of_slot_;
  Instant turns_given_until_;
};

}  // namespace ttyplc
