#include "sim/engine/agenda.hpp"

#include <bit>
#include <cassert>
#include <utility>

namespace ttyplc {

Agenda::Agenda(std::size_t capacity) : leaves_(std::bit_ceil(capacity)), nodes_(2 * leaves_) {}

void Agenda::add(Scheduled& item) {
  item.slot_ = items_.size();
  items_.push_back(&item);
  note_change(item);
}

void Agenda::refresh() {
  for (Scheduled* item : stale_) {
    item->is_stale_ = false;
    std::size_t node = leaves_ + item->slot_;
    NextTimes times{item->next_event(), item->next_traffic()};
    while (std::exchange(nodes_[node], times) != times && node != root) {
      const NextTimes& sibling = nodes_[node ^ 1U];
      times = {std::min(times.event, sibling.event), std::min(times.traffic, sibling.traffic)};
      node /= 2;
    }
  }
  stale_.clear();

  // Fails if something has changed an item's times without calling note_change().
  assert(std::ranges::none_of(items_, [&](const Scheduled* item) {
    return item->next_event() < nodes_[root].event || item->next_traffic() < nodes_[root].traffic;
  }));
}

std::size_t Agenda::find_due(Instant now, std::size_t slot) const {
  if (slot == leaves_) return leaves_;
  // Go right, one whole subtree at a time, until a subtree has a due item.
  std::size_t node = slot == 0 ? root : leaves_ + slot;
  while (nodes_[node].event > now) {
    node >>= std::countr_one(node);
    if (node == 0) return leaves_;
    ++node;
  }
  while (node < leaves_) node = nodes_[2 * node].event <= now ? 2 * node : (2 * node) + 1;
  return node - leaves_;
}

const Scheduled& Agenda::first_with_traffic() {
  const Instant first = earliest().traffic;
  std::size_t node = root;
  while (node < leaves_) node = nodes_[2 * node].traffic == first ? 2 * node : (2 * node) + 1;
  return *items_[node - leaves_];
}

void Agenda::step_due(Instant now) {
  for (std::size_t slot = 0; earliest().event <= now; ++slot) {
    slot = find_due(now, slot);
    if (slot == leaves_) return;
    items_[slot]->step();
    note_change(*items_[slot]);
  }
}

}  // namespace ttyplc
