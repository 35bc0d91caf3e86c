#include "sim/play/review/torn_values.hpp"

#include <algorithm>

namespace ttyplc {
namespace {

// A longer text may not fit one request.
constexpr unsigned max_words = 28;
// Parts that are further apart than this belong to different jobs.
constexpr std::uint64_t max_requests_between = 64;

unsigned words_in(const Tag& tag) { return tag.extent().count / bits_per_word; }

bool can_tear(const Tag& tag) { return words_in(tag) > 1 && words_in(tag) <= max_words; }

std::uint32_t words_moved(const Tag& tag, const Access& access) {
  std::uint32_t words = 0;
  for (unsigned i = 0; i < words_in(tag); ++i) {
    const AccessedWord* word = access.find(tag.address.word + i);
    if (word != nullptr && word->is_whole()) words |= 1U << i;
  }
  return words;
}

}  // namespace

TornValues::TornValues(const DeviceSpec& device)
    : device_(&device), has_long_tags_(std::ranges::any_of(device.tags, can_tear)) {}

void TornValues::see(const Record& frame, std::uint64_t request, const OnTorn& on_torn) {
  const Access& access = frame.exchange.access;
  for (const Extent extent : access.touches) {
    for (const Tag* tag : device_->tags_in(extent)) {
      const std::uint32_t words = can_tear(*tag) ? words_moved(*tag, access) : 0;
      if (words == 0) continue;
      const std::uint32_t all = (1U << words_in(*tag)) - 1;
      const Part last = std::exchange(parts_[{tag, access.writes}], {words, frame.number, request});
      const bool are_other_parts = (last.words & ~words) != 0 && (words & ~last.words) != 0;
      if (words != all && are_other_parts && request - last.request <= max_requests_between)
        on_torn(*tag, last.frame);
    }
  }
}

}  // namespace ttyplc
