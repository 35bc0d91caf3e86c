#include "sim/play/review/torn_values.hpp"

#include <algorithm>

namespace ttyplc {
namespace {

// A longer text may not fit one request.
constexpr unsigned max_words = 28;
// Parts that are further apart than this belong to different jobs.
constexpr std::uint64_t max_requests_between = 64;

// A careful host reads again when the high word has changed, but not twice in a row.
constexpr int longest_safe_sequence = 5;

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

bool TornValues::Sequence::add(const Record& frame, std::uint32_t part, bool is_whole,
                               std::uint64_t request) {
  const bool is_soon = request - std::exchange(last_request, request) <= max_requests_between;
  const bool goes_on =
      length > 0 && is_soon && (last_part & ~part) != 0 && (part & ~last_part) != 0;
  if (!goes_on) {
    if (lacks_check()) return true;
    was_ever_safe |= length > 1;
    length = 0;
    if (is_whole) return false;
    // A host that polls only one part must not pay for a copy of each frame.
    if (frames.empty() || part != last_part) frames = {frame.detached()};
  }
  const bool is_third_part = length > 1 && part != other_part;
  other_part = std::exchange(last_part, part);
  if (++length == 2) frames = {frames.front(), frame.detached()};
  return is_third_part || length > (frame.exchange.access.writes ? 1 : longest_safe_sequence);
}

std::vector<TornValues::Tear> TornValues::see(const Record& frame, std::uint64_t request) {
  const Access& access = frame.exchange.access;
  std::vector<Tear> tears;
  for (const Extent extent : access.touches) {
    for (const Tag* tag : device_->tags_in(extent)) {
      const std::uint32_t part = can_tear(*tag) ? words_moved(*tag, access) : 0;
      if (part == 0) continue;
      Sequence& sequence = sequences_[{tag, access.writes}];
      const bool is_whole = part == (1U << words_in(*tag)) - 1;
      if (sequence.is_reported || !sequence.add(frame, part, is_whole, request)) continue;
      sequence.is_reported = true;
      tears.push_back({tag, std::move(sequence.frames)});
    }
  }
  return tears;
}

std::vector<TornValues::Tear> TornValues::unfinished() const {
  std::vector<Tear> tears;
  for (const auto& [key, sequence] : sequences_) {
    if (sequence.lacks_check() && !sequence.was_ever_safe && !sequence.is_reported)
      tears.push_back({key.first, sequence.frames});
  }
  return tears;
}

}  // namespace ttyplc
