#include "sim/engine/request_counts.hpp"

#include <algorithm>
#include <utility>

namespace ttyplc {

void RequestCounts::note_result(RequestSummary& summary, Outcome outcome) {
  if (outcome == Outcome::refused) ++refused_;
  if (outcome != Outcome::served) return;
  std::ranges::sort(summary.touches, {}, &Extent::first);
  (summary.writes ? writes_ : reads_).add(summary.touches);
}

void RequestCounts::serialize(Archive& archive) {
  archive("requests", requests_);
  archive("refused", refused_);
  archive("last_request", last_request_);
  archive("reads", reads_);
  archive("writes", writes_);
}

/// A request counts once for a word, however often it names it.
void RequestCounts::Counts::add(std::span<const Extent> touches) {
  unsigned word = 0;
  unsigned bits = 0;
  unsigned next = 0;
  for (const Extent extent : touches) {
    for (next = std::max(next, extent.first); next < extent.end();) {
      if (next / bits_per_word != word) add(word, std::exchange(bits, 0));
      word = next / bits_per_word;
      const unsigned count = std::min(extent.end(), (word + 1) * bits_per_word) - next;
      bits |= ((1U << count) - 1) << (next % bits_per_word);
      next += count;
    }
  }
  add(word, bits);
}

void RequestCounts::Counts::add(unsigned word, unsigned bits) {
  const auto count_on = [](std::vector<std::uint64_t>& counts, std::size_t index) {
    if (counts.size() <= index) counts.resize(index + 1);
    ++counts[index];
  };
  if (bits == 0) return;
  count_on(words_, word);
  for (unsigned bit = 0; bits != 0xFFFF && bit < bits_per_word; ++bit) {
    if ((bits & (1U << bit)) == 0) count_on(spared_bits_, bit_of(Word{word}, bit).index);
  }
}

std::uint64_t RequestCounts::Counts::of(Extent point) const {
  const auto at = [](const std::vector<std::uint64_t>& counts, unsigned index) {
    return index < counts.size() ? counts[index] : 0;
  };
  if (point.count == 1)
    return at(words_, point.first / bits_per_word) - at(spared_bits_, point.first);
  std::uint64_t maximum = 0;
  for (unsigned bit = point.first; bit < point.end(); bit += bits_per_word)
    maximum = std::max(maximum, at(words_, bit / bits_per_word));
  return maximum;
}

void RequestCounts::Counts::serialize(Archive& archive) {
  archive("words", words_);
  archive("spared_bits", spared_bits_);
}

}  // namespace ttyplc
