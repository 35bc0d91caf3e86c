#include "sim/engine/tally.hpp"

#include <algorithm>

namespace ttyplc {

void Tally::note_result(const Intent& intent, Outcome outcome) {
  if (outcome == Outcome::refused) ++refused_;
  if (outcome != Outcome::served) return;
  for (const Extent extent : intent.touches) (intent.writes ? writes_ : reads_).add(extent);
}

void Tally::keep(Archive& archive) {
  archive("requests", requests_);
  archive("refused", refused_);
  archive("last_request", last_request_);
  archive("reads", reads_);
  archive("writes", writes_);
}

void Tally::Counts::add(Extent extent) {
  const bool is_words = extent.first % bits_per_word == 0 && extent.count % bits_per_word == 0;
  const unsigned unit = is_words ? bits_per_word : 1;
  std::vector<std::uint64_t>& counts = is_words ? whole_words_ : single_bits_;
  counts.resize(std::max<std::size_t>(counts.size(), extent.end() / unit));
  for (unsigned i = extent.first / unit; i < extent.end() / unit; ++i) ++counts[i];
}

std::uint64_t Tally::Counts::of(Extent point) const {
  const auto at = [](const std::vector<std::uint64_t>& counts, unsigned index) {
    return index < counts.size() ? counts[index] : 0;
  };
  std::uint64_t most = 0;
  for (unsigned bit = point.first; bit < point.end(); ++bit)
    most = std::max(most, at(whole_words_, bit / bits_per_word) + at(single_bits_, bit));
  return most;
}

void Tally::Counts::keep(Archive& archive) {
  archive("whole_words", whole_words_);
  archive("single_bits", single_bits_);
}

}  // namespace ttyplc
