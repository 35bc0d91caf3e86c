#include "sim/hunt/baseline.hpp"

#include <algorithm>
#include <utility>

namespace ttyplc::hunt {
namespace {

bool can_be_aimed_at(const LoggedFrame& frame) {
  return frame.exchange.outcome == Outcome::sent ||
         (frame.is_request() && frame.access().is_carried_out);
}

}  // namespace

Baseline::Baseline(const WorldSpec& world, TrialLog first, TrialLog second)
    : world_(world),
      runs_{std::move(first), std::move(second)},
      is_endless_(std::ranges::count(runs_, TrialLog::Ending::exited, &TrialLog::ending) < 2) {
  learn_kinds();
  learn_times();
}

void Baseline::learn_kinds() {
  std::map<std::string, std::size_t> places;
  for (std::size_t run = 0; run < runs_.size(); ++run) {
    const TrialLog& log = runs_.at(run);
    for (std::size_t i = 0; i < log.frames.size(); ++i) {
      const LoggedFrame& frame = log.frames[i];
      if (!can_be_aimed_at(frame)) continue;
      const std::string name = frame.kind();
      ++counts_[name].at(run);
      // When the PLC has lost a monitor list, the request that reads it has no addresses.
      if (!frame.access().touches.empty()) served_commands_.insert(frame.command());
      ++counts_[frame.kind_with_values()].at(run);
      if (run == 0 && places.emplace(name, kinds_.size()).second)
        kinds_.push_back({name, {}, Duration::max()});
      if (!places.contains(name)) continue;

      Kind& kind = kinds_[places[name]];
      if (run == 0) kind.frames.push_back(i);
      const bool is_cut_short = is_endless_ && log.next_request(i + 1) == log.frames.size();
      if (is_cut_short && kind.quickest_reaction != Duration::max()) continue;
      kind.quickest_reaction = std::clamp(log.reaction_after(i, world_) - frame.reply_end(world_),
                                          Duration{}, kind.quickest_reaction);
    }
  }
}

void Baseline::learn_times() {
  Duration last_silence{};
  Duration longest_between{};
  for (const TrialLog& log : runs_) {
    std::optional<Duration> last;
    for (const LoggedFrame& frame : log.frames) {
      if (!frame.is_request()) continue;
      longest_silence_ = std::max(longest_silence_, frame.time - last.value_or(Duration{}));
      longest_between = std::max(longest_between, frame.time - last.value_or(frame.time));
      last = frame.time;
    }
    last_silence = std::max(last_silence, log.length - last.value_or(Duration{}));
  }
  is_polling_ = is_endless_ && last_silence <= (2 * longest_between) + (length() / 10);
  if (!is_endless_) longest_silence_ = std::max(longest_silence_, last_silence);

  for (const Kind& kind : kinds_) {
    const std::vector<std::size_t>& frames = kind.frames;
    time_to_see_all_ = std::max(time_to_see_all_, frame(frames[frames.size() > 1 ? 1 : 0]).time);
    if (frames.size() < 2) continue;
    const Duration span = frame(frames.back()).time - frame(frames.front()).time;
    longest_period_ = std::max(longest_period_, span / (std::ssize(frames) - 1));
  }
}

std::array<std::size_t, 2> Baseline::counts_of(const std::string& kind) const {
  const auto found = counts_.find(kind);
  return found == counts_.end() ? std::array<std::size_t, 2>{} : found->second;
}

bool Baseline::always_serves(const std::string& kind) const {
  return std::ranges::min(counts_of(kind)) > 0;
}

std::size_t Baseline::count(const std::string& kind) const {
  return std::ranges::max(counts_of(kind));
}

std::optional<std::size_t> Baseline::steady_count(const std::string& kind) const {
  const auto [first, second] = counts_of(kind);
  const bool is_known = !is_endless_ && runs_[0].has_all_frames && runs_[1].has_all_frames;
  return is_known && first == second && first > 0 ? std::optional(first) : std::nullopt;
}

}  // namespace ttyplc::hunt
