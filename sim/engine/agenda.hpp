#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "base/interface.hpp"
#include "base/time.hpp"

namespace ttyplc {

struct NextTimes {
  Instant event = never;
  Instant traffic = never;

  bool operator==(const NextTimes&) const = default;
};

/// Something that acts at times of its own: a device, or a line.
class Scheduled : public Interface {
 public:
  /// The time of anything, even the end of a scan that nobody waits for.
  [[nodiscard]] virtual Instant next_event() const = 0;
  /// The time of something that a host waits for, or that the user should see on time.
  [[nodiscard]] virtual Instant next_traffic() const = 0;
  /// Does whatever is due at the world's time.
  virtual void step() = 0;

  /// Its place in the agenda.
  [[nodiscard]] std::size_t slot() const { return slot_; }

 private:
  friend class Agenda;
  std::size_t slot_ = 0;
  bool is_stale_ = false;
};

/// Knows what is due next. It is a tournament tree, so finding that takes logarithmic time.
class Agenda {
 public:
  explicit Agenda(std::size_t capacity);

  /// Items that are due at the same moment step in the order in which they were added.
  void add(Scheduled& item);

  /// Call this after anything that may have changed the item's times.
  void note_change(Scheduled& item) {
    if (item.is_stale_) return;
    item.is_stale_ = true;
    stale_.push_back(&item);
  }

  /// The earliest times of all items.
  const NextTimes& earliest() {
    if (!stale_.empty()) refresh();
    return nodes_[root];
  }

  /// Steps each item that is due, once. One may make a later item due, and that one steps too.
  void step_due(Instant now);
  /// The item whose traffic is the earliest. Some item must have traffic.
  [[nodiscard]] const Scheduled& first_with_traffic();

 private:
  static constexpr std::size_t root = 1;

  void refresh();
  /// The first slot from this one whose item is due, or the number of leaves if there is none.
  [[nodiscard]] std::size_t find_due(Instant now, std::size_t slot) const;

  std::size_t leaves_;
  std::vector<NextTimes> nodes_;  ///< the children of node n are 2n and 2n + 1
  std::vector<Scheduled*> items_;
  std::vector<Scheduled*> stale_;
};

}  // namespace ttyplc
