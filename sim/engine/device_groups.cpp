#include "sim/engine/device_groups.hpp"

#include <algorithm>
#include <utility>

namespace ttyplc {
namespace {

// A group has a turn in each such time, and catches up if it is that far behind. So its messages
// are late by less than twice this.
constexpr Duration max_lag = 100ms;
// After this many, the caller gets a chance to read requests. A late read makes a late reply.
constexpr int max_groups_at_once = 8;

}  // namespace

void DeviceGroups::add(Scheduled& item, std::size_t group) {
  groups_.resize(std::max(groups_.size(), group + 1));
  groups_[group].items.push_back(&item);
  group_of_slot_.push_back(group);
}

void DeviceGroups::catch_up_some() {
  for (int i = 0; i < max_groups_at_once; ++i) {
    if (context_.agenda.earliest().traffic > context_.now) break;
    catch_up(context_.agenda.first_with_traffic());
  }
  // The turns are spread evenly. All at once, they would delay the replies that are due.
  const Duration turn_interval = max_lag / std::ssize(groups_);
  const auto turns_until = [&](Instant end) {
    return static_cast<std::size_t>(end.time_since_epoch() / turn_interval);
  };
  const std::size_t first_turn = turns_until(std::exchange(turns_given_until_, context_.now));
  const std::size_t turns = std::min(turns_until(context_.now) - first_turn, groups_.size());
  for (std::size_t i = 0; i < turns; ++i) {
    Group& group = groups_[(first_turn + i) % groups_.size()];
    if (context_.now - group.caught_up_to >= max_lag) catch_up(group);
  }
}

void DeviceGroups::catch_up_all() {
  for (Group& group : groups_) catch_up(group);
}

/// Sets the world's time back while the group runs. Its items step as the agenda would step them.
void DeviceGroups::catch_up(Group& group) {
  const Instant present = context_.now;
  group.caught_up_to = present;
  while (true) {
    Instant next = never;
    for (const Scheduled* item : group.items) next = std::min(next, item->next_event());
    if (next > present) break;

    context_.now = next;
    for (Scheduled* item : group.items) {
      if (item->next_event() > next) continue;
      item->step();
      context_.agenda.note_change(*item);
    }
  }
  context_.now = present;
}

}  // namespace ttyplc
