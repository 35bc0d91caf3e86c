#include "sim/play/review/shared_words.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace ttyplc {
namespace {

constexpr std::size_t max_write_backs = 256;

/// Whether the written value looks like the one that was read, with a bit or two changed.
bool is_write_back(unsigned read, unsigned written, bool is_next_request) {
  const int bits_changed = std::popcount(read ^ written);
  if ((read & written) != 0) return bits_changed <= 2;
  // A zero may be a counter's reset, or the end of a handshake.
  return written != 0 && bits_changed == 1 && is_next_request;
}

}  // namespace

SharedWords::History& SharedWords::history_of(Word word) {
  return pages_[word.index / page_size][word.index % page_size];
}

void SharedWords::see(const Record& frame, const std::vector<const Record*>& earlier) {
  const Access& access = frame.exchange.access;
  for (const AccessedWord& word : access.words) {
    observe(word.word, word.old_value);
    if (access.writes) note_write(word, frame, earlier);
  }
}

void SharedWords::observe(Word word, std::uint16_t value) {
  History& history = history_of(word);
  const auto changed = static_cast<std::uint16_t>(std::exchange(history.value, value) ^ value);
  if (!std::exchange(history.is_known, true) || changed == 0) return;
  history.is_number |= (changed & history.host_bits) != 0 && (changed & ~history.host_bits) != 0;
  may_have_conflict_ |= (changed & ~history.plc_bits) != 0;
  history.plc_bits |= changed;
}

void SharedWords::note_write(const AccessedWord& written, const Record& frame,
                             const std::vector<const Record*>& earlier) {
  History& history = history_of(written.word);
  history.value = static_cast<std::uint16_t>((written.old_value & ~written.mask) | written.value);

  const auto last = std::ranges::find_if(earlier, [&](const Record* each) {
    return each->exchange.access.find(written.word) != nullptr;
  });
  const bool was_read = last != earlier.end() && !(*last)->exchange.access.writes;
  const AccessedWord* read = was_read ? (*last)->exchange.access.find(written.word) : nullptr;
  if (read == nullptr || !read->is_whole() || !written.is_whole() ||
      !is_write_back(read->value, written.value, last == earlier.begin())) {
    history.host_bits |= static_cast<std::uint16_t>(written.value & ~written.old_value);
    return;
  }

  history.host_bits |= static_cast<std::uint16_t>(read->value ^ written.value);
  const unsigned index = written.word.index;
  if (history.is_reported ||
      (write_backs_.size() == max_write_backs && !write_backs_.contains(index)))
    return;
  WriteBack& write_back = write_backs_[index];
  const bool has_kept_bits = (read->value & written.value) != 0;
  if (!write_back.frames.empty() && (write_back.has_kept_bits || !has_kept_bits)) return;
  write_back = {has_kept_bits, {(*last)->detached(), frame.detached()}};
  may_have_conflict_ = true;
}

void SharedWords::sample(const Memory& memory) {
  for (const auto& [index, write_back] : write_backs_) {
    if (index < memory.size()) observe(Word{index}, memory.get(Word{index}));
  }
}

void SharedWords::forget_values() {
  for (auto& [number, page] : pages_) {
    for (History& history : page) history.is_known = false;
  }
}

std::optional<SharedWords::Conflict> SharedWords::take_conflict() {
  if (!may_have_conflict_) return std::nullopt;
  for (auto each = write_backs_.begin(); each != write_backs_.end(); ++each) {
    const Word word{each->first};
    History& history = history_of(word);
    const unsigned plc_bits = unsigned{history.plc_bits} & ~unsigned{history.host_bits};
    if (plc_bits == 0 || (history.is_number && !each->second.has_kept_bits)) continue;
    history.is_reported = true;
    return Conflict{word, plc_bits, std::move(write_backs_.extract(each).mapped().frames)};
  }
  may_have_conflict_ = false;
  return std::nullopt;
}

}  // namespace ttyplc
