#pragma once

#include <array>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "sim/hunt/trial_log.hpp"

namespace ttyplc::hunt {

/// What two runs with no fault show of a host's traffic.
class Baseline {
 public:
  /// Requests with the same port, command and addresses. Or all that a PLC sends unasked.
  struct Kind {
    std::string name;                 ///< LoggedFrame::kind()
    std::vector<std::size_t> frames;  ///< in the first run
    Duration quickest_reaction{};     ///< from the end of a reply to the host's next sign of life
  };

  /// The world must outlive this.
  Baseline(const WorldSpec& world, TrialLog first, TrialLog second);

  [[nodiscard]] const WorldSpec& world() const { return world_; }
  [[nodiscard]] const std::array<TrialLog, 2>& runs() const { return runs_; }
  [[nodiscard]] const LoggedFrame& frame(std::size_t index) const { return runs_[0].frames[index]; }
  /// Those that the PLC served, in the order in which they first came.
  [[nodiscard]] const std::vector<Kind>& kinds() const { return kinds_; }

  [[nodiscard]] bool is_endless() const { return is_endless_; }
  /// Whether it never ends, and was still sending requests when it was stopped.
  [[nodiscard]] bool is_polling() const { return is_polling_; }
  [[nodiscard]] Duration length() const { return std::max(runs_[0].length, runs_[1].length); }
  /// The longest time without a request, from the start of the run.
  [[nodiscard]] Duration longest_silence() const { return longest_silence_; }
  /// The longest usual time between two requests of one kind.
  [[nodiscard]] Duration longest_period() const { return longest_period_; }
  /// By this time, each kind has come, and has come again if it ever does.
  [[nodiscard]] Duration time_to_see_all() const { return time_to_see_all_; }

  /// Whether both runs had such a request carried out. The kind may have its values or not.
  [[nodiscard]] bool always_serves(const std::string& kind) const;
  /// Whether this request would be served if there were no fault.
  [[nodiscard]] bool usually_serves(const LoggedFrame& frame) const {
    return always_serves(frame.kind()) || served_commands_.contains(frame.kind());
  }
  /// How often, in the run that had more of them.
  [[nodiscard]] std::size_t count(const std::string& kind) const;
  /// The same, if the host ends by itself, and both runs agree.
  [[nodiscard]] std::optional<std::size_t> steady_count(const std::string& kind) const;

 private:
  void learn_kinds();
  void learn_times();
  [[nodiscard]] std::array<std::size_t, 2> counts_of(const std::string& kind) const;

  const WorldSpec& world_;
  std::array<TrialLog, 2> runs_;
  std::vector<Kind> kinds_;
  std::map<std::string, std::array<std::size_t, 2>> counts_;
  std::set<std::string> served_commands_;
  bool is_endless_;
  bool is_polling_ = false;
  Duration longest_silence_{};
  Duration longest_period_{};
  Duration time_to_see_all_{};
};

}  // namespace ttyplc::hunt
