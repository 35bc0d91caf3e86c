#include "sim/engine/ordered_journal.hpp"

#include <string>

namespace ttyplc {

void OrderedJournal::release_before(Instant time) {
  while (!held_.empty() && held_.begin()->first < time) held_.extract(held_.begin()).mapped()();
}

void OrderedJournal::stop_holding() {
  is_holding_ = false;
  release_before(never);
}

void OrderedJournal::record(Instant time, const PortName& port, const Exchange& exchange) {
  if (is_holding_) {
    held_.emplace(time, [=, this] { journal_.record(time, port, exchange); });
  } else {
    journal_.record(time, port, exchange);
  }
}

void OrderedJournal::record(Instant time, std::string_view device, Topic topic,
                            std::string_view text) {
  if (is_holding_) {
    held_.emplace(time, [=, this, name = std::string(device), copy = std::string(text)] {
      journal_.record(time, name, topic, copy);
    });
  } else {
    journal_.record(time, device, topic, text);
  }
}

}  // namespace ttyplc
