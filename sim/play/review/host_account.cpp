#include "sim/play/review/host_account.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "base/text.hpp"
#include "sim/engine/memory_map.hpp"

namespace ttyplc {
namespace {

constexpr std::size_t max_kinds = 256;
constexpr std::uint64_t min_poll_count = 3;

// One reply of every protocol holds this many words, or this many bits.
constexpr unsigned max_merged_words = 30;
constexpr unsigned max_merged_bits = 88;
// A request costs about 30 characters besides its data. A word takes four, and a bit takes one.
constexpr unsigned max_gap_words = 7;
constexpr unsigned max_gap_bits = 30;

std::uint64_t hash_of(const Access& access) {
  constexpr std::uint64_t prime = 0x100000001B3;
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const char letter : access.command)
    hash = (hash ^ static_cast<unsigned char>(letter)) * prime;
  for (const Extent extent : access.touches)
    hash = (((hash ^ extent.first) * prime) ^ extent.count) * prime;
  return hash;
}

bool is_words(Extent extent) {
  return extent.first % bits_per_word == 0 && extent.count % bits_per_word == 0;
}

bool can_join(const DeviceSpec& device, Extent one, Extent next) {
  const bool are_words = is_words(one) && is_words(next);
  const unsigned max_gap = are_words ? max_gap_words * bits_per_word : max_gap_bits;
  const unsigned max_size = are_words ? max_merged_words * bits_per_word : max_merged_bits;
  return next.first <= one.end() + max_gap && next.end() - one.first <= max_size &&
         std::ranges::any_of(map_areas(device), [&](const MappedArea& area) {
           return area.extent().overlaps(one) && area.extent().overlaps(next);
         });
}

}  // namespace

std::string describe_touches(const DeviceSpec& device, const std::vector<Extent>& touches) {
  if (touches.empty()) return "";
  const Extent first = touches.front();
  std::string amount =
      is_words(first) ? counted(first.count / bits_per_word, "word") : counted(first.count, "bit");
  if (touches.size() > 1) amount = counted(touches.size(), "place");
  return fmt::format("{} from {}", amount, address_of(device, first));
}

void HostAccountant::see(const Record& frame) {
  const Exchange& exchange = frame.exchange;
  const std::uint64_t bytes = exchange.request.size() + exchange.reply.size();
  if (exchange.outcome == Outcome::noted || exchange.outcome == Outcome::sent) {
    last_bytes_ += bytes;
    return;
  }
  ++requests_;
  bytes_ += std::exchange(last_bytes_, bytes);
  // A reset makes the time jump back.
  if (frame.time > last_time_) span_ += frame.time - last_time_;
  last_time_ = frame.time;

  const Access& access = exchange.access;
  if (access.command.empty()) return;
  const std::uint64_t hash = hash_of(access);
  auto kind = kinds_.find(hash);
  if (kind == kinds_.end()) {
    // A host that has walked through memory must still leave room for its polls.
    if (kinds_.size() == max_kinds && requests_ % max_kinds == 0)
      std::erase_if(kinds_, [](const auto& each) { return each.second.count == 1; });
    if (kinds_.size() == max_kinds) return;
    kind =
        kinds_.emplace(hash, Kind{access.command, access.touches, access.writes, 0, span_}).first;
  }
  ++kind->second.count;
  kind->second.last = span_;
}

std::vector<const HostAccountant::Kind*> HostAccountant::polled_kinds() const {
  std::vector<const Kind*> polls;
  for (const auto& [hash, kind] : kinds_) {
    if (kind.count >= min_poll_count) polls.push_back(&kind);
  }
  std::ranges::sort(polls, {}, [](const Kind* kind) {
    return std::tuple(~kind->count, kind->first, kind->command,
                      kind->touches.empty() ? 0 : kind->touches.front().first);
  });
  return polls;
}

std::vector<HostAccount::Merge> HostAccountant::merges_among(std::vector<const Kind*> polls) const {
  std::erase_if(polls, [](const Kind* kind) { return kind->writes || kind->touches.size() != 1; });
  std::ranges::stable_sort(polls, {}, [](const Kind* kind) {
    return std::pair(kind->command, kind->touches.front().first);
  });
  // A slow poll that joins a quick one would be read more often than the host wants.
  const auto go_together = [](const Kind& one, const Kind& other) {
    return one.command == other.command &&
           std::max(one.count, other.count) <= (2 * std::min(one.count, other.count)) + 2;
  };

  std::vector<HostAccount::Merge> merges;
  for (std::size_t first = 0, next = 1; first < polls.size(); first = next++) {
    Extent joined = polls[first]->touches.front();
    for (; next < polls.size() && go_together(*polls[first], *polls[next]); ++next) {
      const Extent extent = polls[next]->touches.front();
      if (!can_join(*device_, joined, extent)) break;
      joined.count = std::max(joined.end(), extent.end()) - joined.first;
    }
    if (next - first > 1) merges.push_back({next - first, describe_touches(*device_, {joined})});
  }
  return merges;
}

HostAccount HostAccountant::account() const {
  HostAccount account{device_->port_name(endpoint_).label(), requests_, span_};
  if (span_ > Duration{}) {
    const Duration character_time = device_->endpoints[endpoint_].serial().character_time();
    account.line_load =
        static_cast<double>(bytes_) * in_seconds(character_time) / in_seconds(span_);
  }
  const std::vector<const Kind*> polls = polled_kinds();
  for (const Kind* kind : polls) {
    const std::string place = describe_touches(*device_, kind->touches);
    HostAccount::Poll& poll = account.polls.emplace_back(
        HostAccount::Poll{kind->command + (place.empty() ? "" : ", " + place), kind->count});
    if (kind->last > kind->first)
      poll.period = (kind->last - kind->first) / static_cast<std::int64_t>(kind->count - 1);
  }
  account.merges = merges_among(polls);
  return account;
}

}  // namespace ttyplc
