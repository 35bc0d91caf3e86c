#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "base/random.hpp"
#include "sim/hunt/baseline.hpp"
#include "sim/hunt/hunt_spec.hpp"

namespace ttyplc::hunt {

struct PlannedTrial {
  Trial trial;
  std::size_t target = 0;  ///< the frame of the baseline that it aims at
  std::string identity;    ///< the same in every hunt of this host, so that shards agree
  /// False if the request may not come: a kind's last one, or any after marked data.
  bool is_sure_to_fire = true;
  bool is_second_try = false;
};

/// The faults that a hunt can try.
const std::set<FaultKind>& huntable_faults();

/// Chooses faults, and aims them at a host's requests.
class Planner {
 public:
  /// Both must outlive this.
  Planner(const HuntSpec& spec, const Baseline& baseline);

  /// A lost reply for each kind of request. Their logs show the host's time-outs.
  [[nodiscard]] std::vector<PlannedTrial> time_out_probes() const;
  void learn_time_out(const PlannedTrial& probe, const TrialLog& log);
  /// The longest time that the host has waited for a reply.
  [[nodiscard]] Duration longest_time_out() const;

  /// For each kind of read, a trial with no fault, in which the data is marked in the PLC.
  [[nodiscard]] std::vector<PlannedTrial> data_probes() const;
  /// Takes a data probe whose marks the host has shown, without failing.
  void learn_marks_show(const PlannedTrial& probe) { marks_[probe.target] = probe.trial.setup; }

  /// The other single faults that need no probe, the likeliest to find a bug first.
  [[nodiscard]] std::vector<PlannedTrial> plain_trials() const;
  /// Those that are aimed with what the probes have shown.
  [[nodiscard]] std::vector<PlannedTrial> aimed_trials() const;
  /// Two of these faults together. Each pair comes once. Nothing if no new pair turns up.
  std::optional<PlannedTrial> next_pair(const std::vector<PlannedTrial>& singles);

  [[nodiscard]] bool is_wanted(const PlannedTrial& planned) const;
  [[nodiscard]] std::size_t kind_count() const;
  /// What cannot be tried with this host and this PLC, and why.
  [[nodiscard]] std::vector<std::string> gaps() const;

 private:
  /// One request of the baseline, to aim at.
  struct Target {
    const Baseline::Kind* kind = nullptr;
    std::size_t frame = 0;
    std::string identity;
    bool is_main =
        true;  ///< the others are a first or a last one, and get only the likeliest faults
  };

  /// What a host does when it gets no reply. The times count from when that would have started.
  struct TimeOut {
    Duration reaction{};
    std::optional<Duration> next_reply_end;  ///< none if it sends nothing more
  };

  void add_targets(const Baseline::Kind& kind);
  [[nodiscard]] PlannedTrial plan(const Target& target, FaultKind kind, FaultSpec::Given keys,
                                  std::string_view variant = "") const;
  [[nodiscard]] std::vector<PlannedTrial> plan_fault(const Target& target, FaultKind kind) const;
  [[nodiscard]] std::vector<PlannedTrial> plan_stale_replies(const Target& target) const;
  [[nodiscard]] PlannedTrial plan_pieces(const Target& target) const;
  [[nodiscard]] std::string virtual_time(Duration real) const;

  const HuntSpec& spec_;
  const Baseline& baseline_;
  std::vector<Target> targets_;
  std::map<std::size_t, TimeOut> time_outs_;           ///< by the target's frame
  std::map<std::size_t, std::vector<NodePtr>> marks_;  ///< the same
  Random random_;
  std::set<std::string> pairs_;
};

}  // namespace ttyplc::hunt
