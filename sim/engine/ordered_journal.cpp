#include "sim/engine/ordered_journal.hpp"

namespace ttyplc {

void OrderedJournal::release_before(Instant time) {
  while (!tickets_.empty() && std::get<0>(tickets_.top()) < time) {
    const auto [entry_time, number, place] = tickets_.top();
    tickets_.pop();
    const Entry& entry = entries_[place];
    if (entry.topic) {
      journal_.record(entry_time, entry.device, *entry.topic, entry.text);
    } else {
      journal_.record(entry_time, entry.port, entry.exchange);
    }
    free_places_.push_back(place);
  }
}

void OrderedJournal::stop_holding() {
  is_holding_ = false;
  release_before(never);
}

OrderedJournal::Entry& OrderedJournal::hold_entry(Instant time) {
  if (free_places_.empty()) {
    free_places_.push_back(entries_.size());
    entries_.emplace_back();
  }
  const std::size_t place = free_places_.back();
  free_places_.pop_back();
  tickets_.emplace(time, entries_held_++, place);
  return entries_[place];
}

void OrderedJournal::record(Instant time, const PortName& port, const Exchange& exchange) {
  if (!is_holding_) {
    journal_.record(time, port, exchange);
    return;
  }
  Entry& entry = hold_entry(time);
  entry.topic.reset();
  entry.port = port;
  entry.exchange = exchange;
}

void OrderedJournal::record(Instant time, std::string_view device, Topic topic,
                            std::string_view text) {
  if (!is_holding_) {
    journal_.record(time, device, topic, text);
    return;
  }
  Entry& entry = hold_entry(time);
  entry.topic = topic;
  entry.device = device;
  entry.text = text;
}

}  // namespace ttyplc
