#pragma once

#include <algorithm>
#include <bit>
#include <utility>
#include <vector>

#include "base/time.hpp"

namespace ttyplc {

/// When each line next needs attention. It is a tournament tree, so an event on one line costs
/// hardly more among a thousand than alone.
class Agenda {
 public:
  struct Times {
    Instant event = never;    ///< anything, the end of a scan too
    Instant traffic = never;  ///< something that a host waits for, or that has to be explained

    bool operator==(const Times&) const = default;
  };

  explicit Agenda(std::size_t max_lines)
      : leaves_(std::bit_ceil(max_lines)), nodes_(2 * leaves_), is_stale_(leaves_) {}

  /// This line's times may have changed.
  void note_change(std::size_t line) {
    if (std::exchange(is_stale_[line], 1) == 0) stale_.push_back(line);
  }

  /// The earliest of all. Only lines that have changed are asked again.
  template <class TimesOf>
  const Times& earliest(const TimesOf& times_of) {
    for (const std::size_t line : stale_) {
      is_stale_[line] = 0;
      nodes_[leaves_ + line] = times_of(line);
      for (std::size_t node = (leaves_ + line) / 2; node >= root; node /= 2) {
        const Times& left = nodes_[2 * node];
        const Times& right = nodes_[(2 * node) + 1];
        const Times first{std::min(left.event, right.event), std::min(left.traffic, right.traffic)};
        if (std::exchange(nodes_[node], first) == first) break;
      }
    }
    stale_.clear();
    return nodes_[root];
  }

  /// In the order of their numbers, as of the last earliest().
  template <class Visit>
  void for_each_due(Instant now, const Visit& visit, std::size_t node = root) const {
    if (nodes_[node].event > now) return;
    if (node >= leaves_) {
      visit(node - leaves_);
      return;
    }
    for_each_due(now, visit, 2 * node);
    for_each_due(now, visit, (2 * node) + 1);
  }

 private:
  static constexpr std::size_t root = 1;

  std::size_t leaves_;
  std::vector<Times> nodes_;
  std::vector<char> is_stale_;
  std::vector<std::size_t> stale_;
};

}  // namespace ttyplc
