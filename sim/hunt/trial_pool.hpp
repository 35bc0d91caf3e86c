#pragma once

#include <deque>
#include <functional>
#include <list>
#include <optional>
#include <vector>

#include "sim/hunt/trial_run.hpp"
#include "sim/io/linux/descendants.hpp"
#include "sim/io/linux/forked_job.hpp"
#include "sim/io/linux/signals.hpp"

namespace ttyplc::hunt {

/// Runs trials, each in a process of its own. They mostly wait, so it runs as many at once as
/// the processors and the memory allow. When it is destroyed, no process of theirs is left.
class TrialPool {
 public:
  struct Job {
    Trial trial;
    TrialLimits limits;
  };
  using OnDone = std::function<void(std::vector<TrialLog>)>;

  /// `signals` must have been made for child processes.
  TrialPool(const HuntSpec& spec, const io::Signals& signals);
  TrialPool(const TrialPool&) = delete;
  TrialPool& operator=(const TrialPool&) = delete;
  ~TrialPool();

  /// For the trials that start from now on. It must outlive every call of work().
  void use_baseline(const Baseline& baseline) { baseline_ = &baseline; }
  void run_one_at_a_time() { max_jobs_ = 1; }

  /// `on_done` gets their logs in the same order, when the last has ended.
  void add(std::vector<Job> jobs, OnDone on_done);
  /// Whether a job that is added now would start at once.
  [[nodiscard]] bool has_room() const;
  [[nodiscard]] bool is_idle() const { return waiting_.empty() && running_.empty(); }
  /// Starts a job, or waits for an event until `latest`. Then it calls the handlers of the jobs
  /// that are done. Throws UserError if a trial cannot be run.
  void work(WallTime latest);

  /// The signal that has asked this process to stop, if one has.
  [[nodiscard]] std::optional<int> stop_signal() const { return stop_signal_; }
  [[nodiscard]] std::size_t trials_done() const { return trials_done_; }
  /// How much real time a trial takes, on average.
  [[nodiscard]] Duration usual_time() const;

 private:
  struct Batch {
    std::vector<TrialLog> logs;
    std::size_t left = 0;
    OnDone on_done;
  };

  struct Waiting {
    Job job;
    std::shared_ptr<Batch> batch;
    std::size_t place = 0;
    int errors = 0;
  };

  struct Running {
    Waiting what;
    io::ForkedJob process;
    WallTime start;
  };

  [[nodiscard]] std::size_t job_limit() const;
  /// Whether to hold the next start back, because other programs are using the processors too.
  bool holds_back();
  void start_next();
  void collect();
  void finish(Running done, const io::ForkedJob::Result& result);

  const HuntSpec& spec_;
  const io::Signals& signals_;
  io::Descendants descendants_;
  const Baseline* baseline_ = nullptr;
  std::deque<Waiting> waiting_;
  std::list<Running> running_;
  std::optional<int> stop_signal_;

  std::size_t max_jobs_;
  WallTime last_start_;
  WallTime next_start_;
  std::size_t trials_done_ = 0;
  Duration cpu_time_{};   ///< of the recent trials; older ones count less and less
  Duration wall_time_{};  ///< the same
  double weight_ = 0;
  Duration start_up_time_{};
  std::size_t peak_memory_ = 1;
};

}  // namespace ttyplc::hunt
