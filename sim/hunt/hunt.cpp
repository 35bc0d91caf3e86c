#include "sim/hunt/hunt.hpp"

#include <algorithm>
#include <deque>
#include <utility>

#include "base/text.hpp"
#include "base/user_error.hpp"
#include "sim/hunt/examiner.hpp"
#include "sim/hunt/first_runs.hpp"
#include "sim/hunt/planner.hpp"
#include "sim/hunt/saved_finding.hpp"
#include "sim/hunt/wording.hpp"

namespace ttyplc::hunt {
namespace {

// In real time.
constexpr Duration moment = 300ms;
constexpr Duration min_patience = 3s;
constexpr Duration max_patience = 30s;
// Long enough for a slow status line to be missed.
constexpr Duration healthy_trial_length = 4s;

/// Whether nothing in the trial could give the host a wrong value to show.
bool is_innocent(const Trial& trial) {
  return trial.setup.empty() && std::ranges::all_of(trial.faults, [](const Injection& fault) {
           return fault.kind == FaultKind::drop_request || fault.kind == FaultKind::drop_reply ||
                  fault.kind == FaultKind::unplug || fault.kind == FaultKind::bad_checksum;
         });
}

/// The search, once the host's usual behaviour is known.
class Search final : private Examiner::Listener {
 public:
  Search(const HuntSpec& spec, const Scenario& scenario, const Baseline& baseline, TrialPool& pool,
         Progress& progress, WallTime start)
      : spec_(spec),
        scenario_(scenario),
        baseline_(baseline),
        pool_(pool),
        progress_(progress),
        start_(start),
        output_(baseline),
        planner_(spec, baseline),
        examiner_({spec, scenario, baseline, output_}, output_, pool, *this, !is_replay()),
        full_patience_(
            spec.patience.value_or(std::clamp(spec.budget / 4, min_patience, max_patience))) {}

  HuntResult run() {
    plan_first_trials();
    const WallTime deadline = start_ + spec_.budget;
    while (!pool_.stop_signal() && WallClock::now() < deadline) {
      if (pool_.has_room()) start_next_trial(deadline - WallClock::now());
      if (pool_.is_idle()) break;
      show_status();
      pool_.work(std::min(deadline, WallClock::now() + 200ms));
    }
    return finish();
  }

 private:
  struct Tried {
    PlannedTrial planned;
    std::string tally_name;
  };

  [[nodiscard]] bool is_replay() const { return !spec_.replays.empty(); }

  void plan_first_trials() {
    start_data_probes();
    if (is_replay()) {
      for (const SavedTrial& saved : spec_.replays) queue_.push_back({saved.trial, 0, saved.file});
      result_.singles_planned = queue_.size();
      return;
    }
    for (const PlannedTrial& probe : planner_.time_out_probes()) start_time_out_probe(probe);
    enqueue(planner_.plain_trials(), queue_.end());
    aim_when_ready();
  }

  void enqueue(std::vector<PlannedTrial> trials, const std::deque<PlannedTrial>::iterator& place) {
    std::erase_if(trials, [this](const PlannedTrial& each) { return !planner_.is_wanted(each); });
    result_.singles_planned += trials.size();
    queue_.insert(place, trials.begin(), trials.end());
  }

  void start_time_out_probe(const PlannedTrial& probe) {
    ++probes_left_;
    if (planner_.is_wanted(probe)) ++result_.singles_planned;
    pool_.add({{probe.trial, limits_for(probe.trial, true)}},
              [this, probe](std::vector<TrialLog> logs) {
                planner_.learn_time_out(probe, logs.front());
                if (planner_.is_wanted(probe)) {
                  on_done(probe, std::move(logs.front()));
                } else {
                  output_.learn_noise(logs.front());
                }
                --probes_left_;
                aim_when_ready();
              });
  }

  void start_data_probes() {
    const std::vector<PlannedTrial> probes = planner_.data_probes();
    std::vector<TrialPool::Job> jobs;
    for (const PlannedTrial& probe : probes) {
      jobs.push_back({probe.trial, limits_for(probe.trial, false)});
      // Marked data may keep a host waiting for ever, and the judges wait for this trial.
      jobs.back().limits.patience = spec_.in_virtual(1s);
    }
    can_judge_ = jobs.empty();
    pool_.add(std::move(jobs), [this, probes](const std::vector<TrialLog>& logs) {
      for (std::size_t i = 0; i < probes.size(); ++i) learn_data_path(probes[i], logs[i]);
      can_judge_ = true;
      aim_when_ready();
      for (auto& [number, log] : std::exchange(unjudged_, {}))
        examiner_.examine(number, tried_[number].planned.trial, std::move(log));
    });
  }

  void learn_data_path(const PlannedTrial& probe, const TrialLog& log) {
    const LoggedFrame& read = baseline_.frame(probe.target);
    if (!output_.learn_data_path(read.kind(), log)) {
      hidden_reads_.push_back(describe_request(read, baseline_));
    } else if (!log.has_failed()) {
      planner_.learn_marks_show(probe);
    }
  }

  void aim_when_ready() {
    has_learnt_ = can_judge_ && probes_left_ == 0;
    if (has_learnt_ && !is_replay()) enqueue(planner_.aimed_trials(), queue_.begin());
  }

  void start_next_trial(Duration time_left) {
    // What a trial finds must still be confirmed.
    const Duration usual = pool_.usual_time();
    const Duration reserve = std::min(3 * usual, std::max(usual, spec_.budget / 4));
    std::optional<PlannedTrial> next;
    if (!queue_.empty() && (time_left > reserve || is_replay())) {
      next = std::move(queue_.front());
      queue_.pop_front();
    } else if (spec_.tries_pairs && !is_replay() && has_learnt_ && time_left > (5 * usual) + 1s) {
      next = planner_.next_pair(survived_);
    }
    if (!next) return;
    pool_.add({{next->trial, limits_for(next->trial, false)}},
              [this, planned = *next](std::vector<TrialLog> logs) {
                on_done(planned, std::move(logs.front()));
              });
  }

  void on_done(const PlannedTrial& planned, TrialLog log) {
    const bool is_pair = planned.trial.faults.size() > 1 && !is_replay();
    if (log.firings.empty() && !is_pair && planned.is_sure_to_fire && !planned.is_second_try) {
      queue_.push_back(planned);
      queue_.back().is_second_try = true;
      return;
    }
    ++(is_pair ? result_.pairs_tried : result_.singles_tried);
    if (is_innocent(planned.trial)) output_.learn_noise(log);
    if (log.firings.empty()) {
      if (!is_pair && planned.is_sure_to_fire)
        unfired_.insert(is_replay() ? planned.identity : planned.trial.fault_names());
      return;
    }
    std::string name = is_pair ? "two faults" : planned.trial.fault_names();
    if (is_replay()) name = planned.identity;
    tried_.push_back({planned, std::move(name)});
    ++verdicts_left_;
    if (can_judge_) {
      examiner_.examine(tried_.size() - 1, planned.trial, std::move(log));
    } else {
      unjudged_.emplace_back(tried_.size() - 1, std::move(log));
    }
  }

  [[nodiscard]] TrialLimits limits_for(const Trial& trial, bool is_patient) const override {
    const Duration full = spec_.in_virtual(full_patience_);
    const Duration short_one =
        std::max(spec_.in_virtual(min_patience), 3 * planner_.longest_time_out());
    TrialLimits limits{
        .patience = is_patient || needs_patience_ || is_replay() ? full : std::min(full, short_one),
        .moment = spec_.in_virtual(moment)};
    if (!trial.faults.empty() && trial.is_healthy())
      limits.min_length = std::min(baseline_.length(), spec_.in_virtual(healthy_trial_length));
    if (scenario_.script.expects_anything()) limits.min_length = baseline_.length();
    return limits;
  }

  void on_slow_recovery() override { needs_patience_ = true; }

  void on_verdict(std::size_t trial_number, std::optional<FindingKind> kind) override {
    --verdicts_left_;
    const Tried& tried = tried_[trial_number];
    HuntResult::Tally& tally = result_.tallies[tried.tally_name];
    if (kind) {
      ++(kind == FindingKind::gave_up ? tally.gave_up : tally.failed);
      return;
    }
    ++tally.survived;
    if (tried.planned.trial.faults.size() > 1) return;
    // In a fixed order, so that the seed decides the pairs.
    survived_.insert(
        std::ranges::upper_bound(survived_, tried.planned.identity, {}, &PlannedTrial::identity),
        tried.planned);
  }

  std::string on_finding(const Finding& finding, std::size_t trial_number, const Trial& trial,
                         const TrialLog& log) override {
    if (finding.kind != FindingKind::gave_up) {
      ++findings_so_far_;
      progress_.on_news("found " + finding.headline());
    }
    if (is_replay()) return tried_[trial_number].planned.identity;

    HuntSettings settings{spec_.speed, {}, full_patience_, spec_.watched_files};
    if (baseline_.is_endless()) {
      const Duration enough = std::max(
          {spec_.in_virtual(5s), 3 * baseline_.time_to_see_all(), 2 * log.firings.back().time});
      const bool can_be_shorter = !scenario_.script.expects_anything();
      settings.duration = spec_.duration.value_or(
          can_be_shorter ? std::min(enough, baseline_.length()) : baseline_.length());
    }
    const auto saved = save_finding(finding, trial, spec_, scenario_, settings);
    if (!saved) result_.errors.push_back("--out: " + saved.error());
    return saved.value_or("");
  }

  void show_status() {
    progress_.on_status(fmt::format("{:.0f} s: {} of {} single faults, {}, {}",
                                    in_seconds(WallClock::now() - start_), result_.singles_tried,
                                    result_.singles_planned, counted(result_.pairs_tried, "pair"),
                                    counted(findings_so_far_, "finding")));
  }

  [[nodiscard]] std::vector<std::string> gaps() const {
    std::vector<std::string> gaps = examiner_.doubts();
    const std::string_view why = pool_.stop_signal() ? "the hunt was interrupted"
                                                     : "the budget ran out. Give a larger --budget";
    if (const std::size_t left = result_.singles_planned - result_.singles_tried; left > 0)
      gaps.push_back(fmt::format("{} not tried: {}", counted(left, "single fault"), why));
    if (verdicts_left_ > 0)
      gaps.push_back(fmt::format("{} not confirmed: {}", counted(verdicts_left_, "trial"), why));
    if (result_.singles_planned == 0)
      gaps.emplace_back("any fault: none of those that were asked for fits this host");
    if (!unfired_.empty() && is_replay()) {
      gaps.push_back(fmt::format("{}: the fault never fired",
                                 listed({unfired_.begin(), unfired_.end()}, "and")));
    } else if (!unfired_.empty()) {
      gaps.push_back(
          fmt::format("some trials of {}: the host did not send the request that they aim at",
                      listed({unfired_.begin(), unfired_.end()}, "and")));
    }
    if (const TrialLog& usual = baseline_.runs()[0];
        !usual.has_all_frames || !usual.has_all_output) {
      gaps.push_back(fmt::format(
          "{}: the host has too many. Give it a shorter job",
          usual.has_all_frames ? "the later lines of output" : "writes, and the later requests"));
    }
    if (is_replay()) return gaps;

    std::ranges::move(planner_.gaps(), std::back_inserter(gaps));
    if (!spec_.watched_files.empty() &&
        std::ranges::none_of(baseline_.runs()[0].output, &PrintedLine::is_from_file))
      gaps.emplace_back("the files of --watch: the host wrote no text in them");
    if (!output_.shows_anything()) {
      gaps.emplace_back(
          "what the host makes of its data: it prints nothing. If it writes a file, give --watch");
    } else if (!hidden_reads_.empty()) {
      gaps.push_back(fmt::format(
          "the data of {}{}: when it changes, the host's output and writes stay the same",
          hidden_reads_.front(),
          hidden_reads_.size() == 1 ? ""
                                    : " and " + counted(hidden_reads_.size() - 1, "other read")));
    }
    if (baseline_.is_endless() && !spec_.duration) {
      gaps.push_back(
          fmt::format("what the host does after its first {:.0f} s: it had not ended by then",
                      in_seconds(spec_.in_real(baseline_.length()))));
    }
    return gaps;
  }

  HuntResult finish() {
    if (!is_replay()) result_.findings = review_findings(baseline_);
    std::ranges::move(examiner_.findings(), std::back_inserter(result_.findings));
    std::ranges::stable_sort(result_.findings, {}, &Finding::kind);
    result_.request_kinds = planner_.kind_count();
    result_.not_judged = gaps();
    result_.has_doubts = !examiner_.doubts().empty() || verdicts_left_ > 0 ||
                         result_.trials() == 0 || result_.singles_tried < result_.singles_planned;
    const bool is_unfinished =
        is_replay() ? verdicts_left_ > 0 || result_.singles_tried < spec_.replays.size()
                    : !has_learnt_;
    if (is_unfinished && !pool_.stop_signal() && result_.findings.empty())
      throw UserError("the budget ran out before the host could be judged. Give a larger --budget");
    if (is_replay() && !unfired_.empty()) {
      result_.errors.push_back(fmt::format(
          "the fault of {} never fired, so it tested nothing. If the host no longer sends that "
          "request, delete the file and hunt again",
          printable(*unfired_.begin())));
    }
    return std::move(result_);
  }

  const HuntSpec& spec_;
  const Scenario& scenario_;
  const Baseline& baseline_;
  TrialPool& pool_;
  Progress& progress_;
  WallTime start_;
  OutputModel output_;
  Planner planner_;
  Examiner examiner_;
  Duration full_patience_;       ///< in real time
  bool needs_patience_ = false;  ///< in every trial, and not only to confirm a hang

  std::size_t probes_left_ = 0;  ///< of time-outs
  bool can_judge_ = false;       ///< the data probes have ended
  bool has_learnt_ = false;      ///< all probes have
  std::vector<std::pair<std::size_t, TrialLog>> unjudged_;

  std::deque<PlannedTrial> queue_;
  std::deque<Tried> tried_;
  std::vector<PlannedTrial> survived_;
  std::size_t verdicts_left_ = 0;
  std::size_t findings_so_far_ = 0;
  std::set<std::string> unfired_;
  std::vector<std::string> hidden_reads_;
  HuntResult result_;
};

}  // namespace

HuntResult run_hunt(const HuntSpec& spec, const io::Signals& signals, Progress& progress) {
  const WallTime start = WallClock::now();
  const Scenario scenario = spec.scenario_for({});
  HuntResult result;
  TrialPool pool(spec, signals);
  if (const auto baseline = learn_baseline(spec, scenario.world, pool, progress)) {
    pool.use_baseline(*baseline);
    result = Search(spec, scenario, *baseline, pool, progress, start).run();
  }
  result.runs = pool.trials_done();
  result.wall_time = WallClock::now() - start;
  result.is_replay = !spec.replays.empty();
  result.stop_signal = pool.stop_signal();
  return result;
}

}  // namespace ttyplc::hunt
