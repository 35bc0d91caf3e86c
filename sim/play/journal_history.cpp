#include "sim/play/journal_history.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "base/text.hpp"
#include "sim/engine/tag_text.hpp"

namespace ttyplc {

Record Record::detached() const {
  Record copy = *this;
  copy.exchange.meaning = meaning_with_tags(port_name(), exchange);
  copy.spec = nullptr;
  return copy;
}

Record& JournalHistory::Ring::next() {
  if (records_.size() < size_) return records_.emplace_back();
  return records_[std::exchange(oldest_, (oldest_ + 1) % size_)];
}

const Record* JournalHistory::Ring::find(std::uint64_t number) const {
  const std::span all(records_);
  const auto part =
      oldest_ > 0 && number >= all.front().number ? all.first(oldest_) : all.subspan(oldest_);
  const auto found = std::ranges::lower_bound(part, number, {}, &Record::number);
  return found != part.end() && found->number == number ? &*found : nullptr;
}

void JournalHistory::Ring::collect(std::uint64_t after, std::size_t maximum,
                                   std::vector<const Record*>& into) const {
  for (std::size_t age = 1; age <= std::min(maximum, records_.size()); ++age) {
    const Record& record = records_[(oldest_ + records_.size() - age) % records_.size()];
    if (record.number <= after) return;
    into.push_back(&record);
  }
}

Record& JournalHistory::begin_entry(Ring& ring, Instant time, std::string_view device) {
  Record& record = ring.next();
  record.number = ++last_number_;
  record.time = time;
  record.device = device;
  return record;
}

void JournalHistory::record(Instant time, const PortName& port, const Exchange& exchange) {
  Record& record = begin_entry(frames_, time, port.device);
  record.port = port.port;
  record.is_main_port = port.is_main;
  record.spec = port.spec;
  record.exchange = exchange;
  if (copy_ != nullptr) copy_->record(time, port, exchange);
  for (const Reader& reader : readers_) reader(record);
}

void JournalHistory::record(Instant time, std::string_view device, Topic topic,
                            std::string_view text) {
  Record& record = begin_entry(others_, time, device);
  record.topic = topic;
  record.text = text;
  if (copy_ != nullptr) copy_->record(time, device, topic, text);
  for (const Reader& reader : readers_) reader(record);
}

void JournalHistory::record_finding(Instant time, std::string_view device, std::string_view name,
                                    std::string_view text) {
  Record& record = begin_entry(others_, time, device);
  record.topic = Topic::finding;
  record.finding = name;
  record.text = text;
  if (copy_ != nullptr) copy_->record(time, device, Topic::finding, concat({name, ": ", text}));
  for (const Reader& reader : readers_) reader(record);
}

std::vector<const Record*> JournalHistory::after(std::uint64_t number,
                                                 std::size_t max_frames) const {
  std::vector<const Record*> records;
  frames_.collect(number, max_frames, records);
  others_.collect(number, SIZE_MAX, records);
  std::ranges::sort(records, {}, &Record::number);
  return records;
}

std::vector<Record> JournalHistory::last_frames(std::size_t count) const {
  std::vector<const Record*> newest_first;
  frames_.collect(0, count, newest_first);
  std::vector<Record> last(newest_first.size());
  std::ranges::transform(newest_first, last.rbegin(), &Record::detached);
  return last;
}

}  // namespace ttyplc
