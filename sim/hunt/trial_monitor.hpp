#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "sim/hunt/baseline.hpp"
#include "sim/hunt/trial.hpp"
#include "sim/hunt/trial_log.hpp"

namespace ttyplc::hunt {

/// In virtual time.
struct TrialLimits {
  Duration min_length{};  ///< for a host that never ends
  Duration patience{};    ///< how much longer than usual a host may take, before it hangs
  Duration moment{};      ///< long enough for a host to act on a reply
};

/// Writes a trial's log, and decides when the trial has gone on for long enough.
class TrialMonitor {
 public:
  /// `baseline` is null for the runs that are to make it. They last for `min_length`.
  TrialMonitor(const Trial& trial, const Baseline* baseline, const TrialLimits& limits)
      : trial_(trial), baseline_(baseline), limits_(limits) {}

  void on_frame(LoggedFrame frame);
  void on_note(Duration time, std::size_t device, Topic topic, std::string_view text);
  /// Takes what the host prints, in any pieces.
  void on_output(Duration time, std::string_view bytes);

  /// Nothing while the trial should go on.
  [[nodiscard]] std::optional<TrialLog::Ending> ending_at(Duration now) const;
  TrialLog finish(Duration now, TrialLog::Ending ending);

 private:
  /// A kind of request that has not been served since `since`.
  struct Failing {
    Duration since{};
    int times_after_fault = 0;
  };

  void note_request(const LoggedFrame& frame);
  void end_line(Duration time);
  [[nodiscard]] std::optional<TrialLog::Ending> ending_of_endless(Duration now) const;
  [[nodiscard]] bool has_settled(Duration now) const;

  const Trial& trial_;
  const Baseline* baseline_;
  TrialLimits limits_;
  TrialLog log_;
  std::string line_;
  std::size_t bytes_printed_ = 0;

  Duration last_request_{};
  Duration faults_end_{};
  Duration time_added_{};  ///< by faults that slow every reply
  std::size_t slowed_replies_ = 0;
  std::optional<Duration> recovered_at_;  ///< the first good exchange after the faults
  std::map<std::string, Failing> failing_;
};

}  // namespace ttyplc::hunt
