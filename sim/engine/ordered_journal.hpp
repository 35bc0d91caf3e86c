#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <queue>
#include <string>
#include <tuple>
#include <vector>

#include "sim/engine/journal.hpp"

namespace ttyplc {

/// Keeps a journal in the order of time while some devices are behind the others.
class OrderedJournal final : public Journal {
 public:
  explicit OrderedJournal(Journal& journal) : journal_(journal) {}

  /// From now on, entries wait until they are released.
  void hold() { is_holding_ = true; }
  /// Call this when no entry before that time can come any more.
  void release_before(Instant time);
  /// Releases all entries, and passes later ones on at once.
  void stop_holding();

  void record(Instant time, const PortName& port, const Exchange& exchange) override;
  void record(Instant time, std::string_view device, Topic topic, std::string_view text) override;

 private:
  struct Entry {
    PortName port;
    Exchange exchange;
    std::optional<Topic> topic;  ///< none for a frame
    std::string device;
    std::string text;
  };
  /// A time, a number that keeps the order within that time, and a place in `entries_`.
  using Ticket = std::tuple<Instant, std::uint64_t, std::size_t>;

  /// Reuses an entry, so that its strings need no new memory.
  Entry& hold_entry(Instant time);

  Journal& journal_;
  bool is_holding_ = false;
  std::vector<Entry> entries_;
  std::vector<std::size_t> free_places_;
  std::priority_queue<Ticket, std::vector<Ticket>, std::greater<>> tickets_;
  std::uint64_t entries_held_ = 0;
};

}  // namespace ttyplc
