#include "sim/hunt/planner.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <utility>

#include "base/text.hpp"
#include "sim/hunt/aim.hpp"
#include "sim/hunt/wording.hpp"

namespace ttyplc::hunt {
namespace {

using F = FaultKind;

// The likeliest to find a bug first. The first few are tried at a kind's first and last request
// too.
constexpr std::array plain_faults{
    F::corrupt,   F::drop_request, F::error_reply, F::wrong_station, F::hang_up,    F::power_loss,
    F::truncate,  F::garbage,      F::unplug,      F::bad_checksum,  F::noise,      F::mode_change,
    F::cpu_error, F::echo,         F::turnaround,  F::slow_scan,     F::battery_low};
constexpr std::array faults_for_every_target{F::corrupt, F::drop_request, F::error_reply,
                                             F::drop_reply};

constexpr std::size_t max_data_probes = 32;
constexpr std::size_t max_values_told_apart = 4;

// In real time.
constexpr Duration outage = 300ms;
// The longest scan that neither family of PLCs reports as an error.
constexpr Duration slowest_scan = 100ms;
constexpr Duration shortest_gap = 90ms;
constexpr Duration longest_gap_in_reply = 400ms;

std::string in_milliseconds(Duration time) {
  return format_duration(
      std::max<Duration>(std::chrono::round<std::chrono::milliseconds>(time), 1ms));
}

void append(std::vector<PlannedTrial>& to, std::vector<PlannedTrial> more) {
  std::ranges::move(more, std::back_inserter(to));
}

/// In no-protocol mode there are no requests and replies, so the hunt knows nothing of a host's
/// duties.
bool has_protocol(const LoggedFrame& frame) { return !frame.access().command.empty(); }

}  // namespace

const std::set<FaultKind>& huntable_faults() {
  static const std::set<FaultKind> all = [] {
    std::set<FaultKind> kinds(plain_faults.begin(), plain_faults.end());
    kinds.insert({F::drop_reply, F::delay, F::split, F::duplicate});
    return kinds;
  }();
  return all;
}

Planner::Planner(const HuntSpec& spec, const Baseline& baseline)
    : spec_(spec), baseline_(baseline), random_(baseline.world().seed, "pairs") {
  for (const Baseline::Kind& kind : baseline.kinds()) add_targets(kind);
}

void Planner::add_targets(const Baseline::Kind& kind) {
  // Writes of a few different values are different commands.
  std::map<std::string, std::vector<std::size_t>> groups;
  for (const std::size_t frame : kind.frames) {
    if (baseline_.frame(frame).is_write())
      groups[baseline_.frame(frame).kind_with_values()].push_back(frame);
  }
  const auto is_steady = [&](const auto& group) { return baseline_.always_serves(group.first); };
  if (groups.empty() || groups.size() > max_values_told_apart ||
      !std::ranges::all_of(groups, is_steady))
    groups = {{kind.name, kind.frames}};

  for (const auto& [name, frames] : groups) {
    // A host may treat its first poll as a test of the connection.
    const std::size_t main = frames[frames.size() > 2 ? 1 : 0];
    targets_.push_back({&kind, main, name});
    if (frames.front() != main) targets_.push_back({&kind, frames.front(), name + " first", false});
    if (frames.back() != main && baseline_.steady_count(name))
      targets_.push_back({&kind, frames.back(), name + " last", false});
  }
}

std::string Planner::virtual_time(Duration real) const {
  return in_milliseconds(spec_.in_virtual(real));
}

PlannedTrial Planner::plan(const Target& target, FaultKind kind, FaultSpec::Given keys,
                           std::string_view variant) const {
  Injection fault = aim_at(target.frame, baseline_, kind, std::move(keys), variant == "always");
  std::string identity = fmt::format("{} {} at {}", fault.fault_name(), variant, target.identity);
  return {{{std::move(fault)}}, target.frame, std::move(identity), target.is_main};
}

std::vector<PlannedTrial> Planner::plan_fault(const Target& target, FaultKind kind) const {
  const LoggedFrame& frame = baseline_.frame(target.frame);
  // No host can know that a request which gets no reply has been lost.
  if (!has_protocol(frame) || frame.exchange.reply.empty()) return {};
  if (!target.is_main && std::ranges::count(faults_for_every_target, kind) == 0) return {};

  const DeviceSpec& device = baseline_.world().devices[frame.port.device];
  const ReplyParts parts = parts_of(frame, baseline_.world());
  const FaultSpec::Given marked = parts.marked_data.empty()
                                      ? FaultSpec::Given{}
                                      : FaultSpec::Given{{"data", parts.marked_data}};
  const FaultSpec::Given briefly{{"for", virtual_time(outage)}};
  std::vector<PlannedTrial> planned;
  switch (kind) {
    case F::corrupt:
      if (!parts.has_checksum || marked.empty()) return {};
      // A host may reject the marked values as implausible, and believe one wrong digit.
      return {plan(target, kind, marked, "marked"), plan(target, kind, {})};
    case F::bad_checksum: return parts.has_checksum ? std::vector{plan(target, kind, {})} : planned;
    case F::wrong_station:
      return parts.has_station ? std::vector{plan(target, kind, marked)} : planned;
    case F::error_reply:
      return {plan(
          target, kind,
          {{"code", device.endpoints[frame.port.endpoint].protocol().damaged_request_code()}})};
    case F::noise: return {plan(target, kind, {{"rate", "0.3"}})};
    case F::turnaround:
      return {plan(target, kind, {{"time", in_milliseconds(frame.exchange.latency + 5ms)}})};
    case F::mode_change:
      for (const std::string& mode :
           std::get<Parameter::Choice>(find_named(device.model->parameters, "mode")->kind).words) {
        if (!same_name(mode, device.settings.get<std::string>("mode")))
          planned.push_back(plan(target, kind, {*briefly.begin(), {"to", mode}}, mode));
      }
      return planned;
    default:
      return {
          plan(target, kind, is_cut(kind) || !is_line_fault(kind) ? briefly : FaultSpec::Given{})};
  }
}

std::vector<PlannedTrial> Planner::time_out_probes() const {
  std::vector<PlannedTrial> planned;
  for (const Target& target : targets_) {
    if (target.is_main) append(planned, plan_fault(target, F::drop_reply));
  }
  return planned;
}

void Planner::learn_time_out(const PlannedTrial& probe, const TrialLog& log) {
  if (log.firings.empty()) return;
  const std::size_t hit = log.next_request(log.firings.front().frame);
  if (hit == log.frames.size()) return;
  const Duration start = log.frames[hit].time;
  TimeOut& time_out = time_outs_[probe.target];
  time_out.reaction = log.reaction_after(hit, baseline_.world()) - start;
  if (const std::size_t next = log.next_request(hit + 1); next < log.frames.size())
    time_out.next_reply_end = log.frames[next].reply_end(baseline_.world()) - start;
}

Duration Planner::longest_time_out() const {
  Duration longest{};
  for (const auto& [target, time_out] : time_outs_)
    longest = std::max(longest, time_out.next_reply_end.value_or(Duration{}));
  return longest;
}

std::vector<PlannedTrial> Planner::data_probes() const {
  std::vector<PlannedTrial> planned;
  for (const Target& target : targets_) {
    const LoggedFrame& frame = baseline_.frame(target.frame);
    if (!target.is_main || frame.access().writes || planned.size() == max_data_probes) continue;
    if (const NodePtr event = marking_event(frame, baseline_.world()))
      planned.push_back({{.setup = {event}}, target.frame});
  }
  return planned;
}

std::vector<PlannedTrial> Planner::plain_trials() const {
  std::vector<PlannedTrial> planned;
  for (const bool is_main : {true, false}) {
    for (const FaultKind kind : plain_faults) {
      for (const Target& target : targets_) {
        if (target.is_main == is_main) append(planned, plan_fault(target, kind));
      }
    }
  }
  for (const Target& target : targets_) {
    if (!target.is_main) append(planned, plan_fault(target, F::drop_reply));
  }
  return planned;
}

std::vector<PlannedTrial> Planner::plan_stale_replies(const Target& target) const {
  std::vector<PlannedTrial> planned = plan_fault(target, F::duplicate);
  const auto time_out = time_outs_.find(target.frame);
  if (const auto next =
          time_out == time_outs_.end() ? std::nullopt : time_out->second.next_reply_end) {
    // The late reply comes when the host has given up on it, and is waiting for the next one.
    const Duration margin = std::clamp(*next / 5, spec_.in_virtual(10ms), spec_.in_virtual(80ms));
    planned.insert(planned.begin(),
                   plan(target, F::delay, {{"by", in_milliseconds(*next + margin)}}));
  }
  // Without marks, two replies may have the same data.
  if (const auto marks = marks_.find(target.frame); marks != marks_.end()) {
    for (PlannedTrial marked : std::vector(planned)) {
      marked.trial.setup = marks->second;
      marked.identity += " marked";
      marked.is_sure_to_fire = false;
      planned.push_back(std::move(marked));
    }
  }
  return planned;
}

/// The pause must outlast the sleep of a host that sleeps and then reads once. But it must be well
/// inside the time-out of a host that waits.
PlannedTrial Planner::plan_pieces(const Target& target) const {
  const LoggedFrame& frame = baseline_.frame(target.frame);
  const Duration reaction = spec_.in_real(target.kind->quickest_reaction);
  Duration gap = std::min(reaction + 60ms, longest_gap_in_reply);
  if (const auto time_out = time_outs_.find(target.frame); time_out != time_outs_.end()) {
    const Duration reply_time = frame.reply_end(baseline_.world()) - frame.time;
    const Duration extra_wait = spec_.in_real(time_out->second.reaction - reply_time) - reaction;
    if (extra_wait > 50ms) gap = std::min(gap, extra_wait / 2);
  }
  if (!has_protocol(frame)) gap = shortest_gap;
  return plan(target, F::split,
              {{"size", std::to_string((frame.exchange.reply.size() + 1) / 2)},
               {"gap", virtual_time(std::max(gap, shortest_gap))}},
              "always");
}

std::vector<PlannedTrial> Planner::aimed_trials() const {
  const TrialLog& usual = baseline_.runs()[0];
  std::vector<PlannedTrial> likely;
  std::vector<PlannedTrial> others;
  for (const Target& target : targets_) {
    const LoggedFrame& frame = baseline_.frame(target.frame);
    if (!target.is_main || frame.exchange.reply.size() < 2) continue;
    // A host can take a reply for the next one only if that has the same length.
    const std::size_t next = usual.next_request(target.frame + 1);
    const bool is_like_next =
        next < usual.frames.size() &&
        usual.frames[next].exchange.reply.size() == frame.exchange.reply.size();
    append(is_like_next ? likely : others, plan_stale_replies(target));
    likely.push_back(plan_pieces(target));
    if (has_protocol(frame))
      others.push_back(plan(target, F::delay, {{"by", virtual_time(slowest_scan)}}, "always"));
  }
  append(likely, std::move(others));
  return likely;
}

std::optional<PlannedTrial> Planner::next_pair(const std::vector<PlannedTrial>& singles) {
  constexpr int max_draws = 1000;
  const auto draw = [&]() -> const PlannedTrial& {
    return singles[random_.below(static_cast<unsigned>(singles.size()))];
  };
  // A doubled or an echoed frame, with a second fault, can fool any host.
  const auto can_pair = [](const Trial& trial) {
    return trial.setup.empty() && !trial.has(F::duplicate) && !trial.has(F::echo);
  };
  for (int draws = 0; draws < max_draws && !singles.empty(); ++draws) {
    const PlannedTrial& first = draw();
    const PlannedTrial& second = draw();
    // Most bugs of two faults are in the recovery from the first, so the second should come soon.
    const bool is_near = second.target >= first.target && second.target <= first.target + 4;
    if (!can_pair(first.trial) || !can_pair(second.trial) || second.target < first.target ||
        (!is_near && random_.chance(0.8)))
      continue;

    PlannedTrial pair{first.trial, first.target, first.identity + " and " + second.identity};
    Injection fault = second.trial.faults.front();
    if (first.target == second.target && fault.keys.contains("count")) {
      const auto skip = fault.keys.contains("skip") ? parse_integer(fault.keys["skip"]) : 0;
      fault.keys["skip"] = std::to_string(skip.value_or(0) + 1);  // it hits the retry
    }
    if (fault.describe() == first.trial.faults.front().describe()) continue;
    pair.trial.faults.push_back(std::move(fault));
    if (pairs_.insert(pair.identity).second) return pair;
  }
  return std::nullopt;
}

bool Planner::is_wanted(const PlannedTrial& planned) const {
  const bool is_allowed =
      spec_.faults.empty() || spec_.faults.contains(planned.trial.faults.front().kind);
  return is_allowed && Random(0, planned.identity).next() % spec_.shard_count == spec_.shard;
}

std::size_t Planner::kind_count() const {
  return static_cast<std::size_t>(std::ranges::count_if(targets_, &Target::is_main));
}

std::vector<std::string> Planner::gaps() const {
  std::set<std::string> gaps;
  for (const Target& target : targets_) {
    const LoggedFrame& frame = baseline_.frame(target.frame);
    const ReplyParts parts = parts_of(frame, baseline_.world());
    if (!has_protocol(frame)) {
      gaps.insert("messages that the PLC's program sends or takes: they were only tried in pieces");
    } else if (frame.exchange.reply.empty()) {
      gaps.insert(describe_request(frame, baseline_) + ": it gets no reply, so no fault was tried");
    } else if (!parts.marked_data.empty() && !parts.has_checksum) {
      gaps.insert("damaged data: the replies have no checksum, so no host could notice it");
    }
  }
  return {gaps.begin(), gaps.end()};
}

}  // namespace ttyplc::hunt
