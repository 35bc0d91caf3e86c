#pragma once

#include <functional>
#include <map>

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
  Journal& journal_;
  bool is_holding_ = false;
  std::multimap<Instant, std::function<void()>> held_;
};

}  // namespace ttyplc
