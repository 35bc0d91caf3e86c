#pragma once

#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "sim/hunt/judge.hpp"
#include "sim/hunt/trial_pool.hpp"

namespace ttyplc::hunt {

/// Turns symptoms into findings. It shrinks a trial to the fewest faults, and runs it again beside
/// controls. Of the trials with one cause, it confirms only one.
class Examiner {
 public:
  class Listener : public Interface {
   public:
    [[nodiscard]] virtual TrialLimits limits_for(const Trial& trial, bool is_patient) const = 0;
    /// A host that seemed to hang has gone on, when it was given more time.
    virtual void on_slow_recovery() = 0;
    /// A trial's last symptom has been settled, or it had none.
    virtual void on_verdict(std::size_t trial_number, std::optional<FindingKind> kind) = 0;
    /// Returns the file in which it has saved the trial.
    virtual std::string on_finding(const Finding& finding, std::size_t trial_number,
                                   const Trial& trial, const TrialLog& log) = 0;
  };

  /// All must outlive this. With `groups_causes` off, every trial is confirmed by itself.
  Examiner(const Knowledge& knowledge, OutputModel& output, TrialPool& pool, Listener& listener,
           bool groups_causes)
      : knowledge_(knowledge),
        output_(output),
        pool_(pool),
        listener_(listener),
        groups_causes_(groups_causes) {}

  void examine(std::size_t trial_number, const Trial& trial, TrialLog log);

  [[nodiscard]] std::vector<Finding> findings() const;
  /// The symptoms that could not be repeated, or that there was no time to repeat.
  [[nodiscard]] std::vector<std::string> doubts() const;

 private:
  struct Suspect {
    std::size_t number = 0;
    Trial trial;
    TrialLog log;
    std::vector<Symptom> symptoms;  ///< the first is being examined; the others are next
    std::vector<TrialLog> data_controls;
    bool gives_verdict = true;
  };
  using SuspectPtr = std::shared_ptr<Suspect>;

  /// The trials that have shown one cause.
  struct Case {
    std::deque<SuspectPtr> waiting;
    bool is_busy = false;
    std::optional<std::size_t> finding;
    std::set<std::string> faults;  ///< of all its trials
    std::size_t trials = 0;
    std::string doubt;
    int failed_repeats = 0;
  };

  void take_next_symptom(const SuspectPtr& suspect);
  void run_data_controls(const SuspectPtr& suspect);
  void queue(const SuspectPtr& suspect);
  void start_next(Case& group);
  void shrink(const SuspectPtr& suspect, Case& group);
  void repeat(const SuspectPtr& suspect, Case& group);
  void conclude(const SuspectPtr& suspect, Case& group, std::vector<TrialLog> logs,
                std::size_t repeats);
  void acquit(const SuspectPtr& suspect, Case& group, TrialLog repeat, std::size_t times_seen);
  void dismiss(const SuspectPtr& suspect);
  void convict(const Suspect& suspect, Case& group);

  [[nodiscard]] Case& case_of(const Suspect& suspect);
  [[nodiscard]] std::optional<Symptom> find_again(const Suspect& suspect,
                                                  const TrialLog& log) const;
  [[nodiscard]] std::vector<TrialPool::Job> control_jobs(const Suspect& suspect) const;
  void add_controls(Suspect& suspect, std::span<TrialLog> logs);

  Knowledge knowledge_;
  OutputModel& output_;
  TrialPool& pool_;
  Listener& listener_;
  bool groups_causes_;
  std::map<std::string, Case> cases_;
  std::vector<Finding> findings_;
};

}  // namespace ttyplc::hunt
