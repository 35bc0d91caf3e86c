#include "devices/api/access.hpp"

#include <algorithm>

namespace ttyplc {

void AccessedWord::serialize(Archive& archive) {
  archive("word", word.index);
  archive("mask", mask);
  archive("value", value);
  archive("old_value", old_value);
}

void Access::note_before(const Memory& memory) {
  if (!touches.empty()) words.reserve((touches.front().count / bits_per_word) + touches.size());
  unsigned next = 0;  // a request may name a bit twice
  for (const Extent extent : touches) {
    for (next = std::max(next, extent.first); next < extent.end();) {
      const Word word{next / bits_per_word};
      const unsigned count = std::min(extent.end(), Extent::of(word).end()) - next;
      if (words.empty() || words.back().word != word)
        words.push_back({.word = word, .old_value = memory.get(word)});
      words.back().mask |=
          static_cast<std::uint16_t>(((1U << count) - 1) << (next % bits_per_word));
      next += count;
    }
  }
}

void Access::note_after(const Memory& memory) {
  is_carried_out = true;
  for (AccessedWord& each : words) each.value = memory.get(each.word) & each.mask;
}

const AccessedWord* Access::find(Word word) const {
  const auto found = std::ranges::lower_bound(
      words, word.index, {}, [](const AccessedWord& each) { return each.word.index; });
  return found != words.end() && found->word == word ? &*found : nullptr;
}

void Access::serialize(Archive& archive) {
  archive("command", command);
  archive.list("touches", touches);
  archive("writes", writes);
  archive("is_carried_out", is_carried_out);
  archive("restarts_cpu", restarts_cpu);
  archive.list("words", words);
  archive("forced", forced);
}

}  // namespace ttyplc
