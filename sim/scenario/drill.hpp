#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "sim/scenario/script.hpp"

namespace ttyplc {

/// A scenario's `drill:` section, validated and ready to run.
struct Drill {
  enum class Ending : std::uint8_t { passed, low_score, unsafe, out_of_time, given_up };
  /// In the order of Ending.
  static constexpr std::array<std::string_view, 5> ending_names{"passed", "low-score", "unsafe",
                                                                "out-of-time", "given-up"};

  struct Diagnosis {
    std::string name;
    std::string label;
  };

  /// One of the faults from which the seed picks.
  struct FaultOption {
    action::Inject inject;
    std::size_t diagnosis = 0;
    std::optional<Expression> when;
    Duration earliest{};  ///< counted from when `when` becomes true, or from the drill's start
    Duration latest{};
    std::string debrief;
  };

  struct SafetyRule {
    std::optional<Expression> when;  ///< none means always
    std::string why;
  };

  struct Repair {
    std::string name;
    std::string label;
    Duration takes{};
    std::vector<action::Clear> clears;
    std::vector<SafetyRule> safety_rules;  ///< checked while the repair is in progress
  };

  struct Hint {
    std::string text;
    int cost = 0;
  };

  /// A script that acts as the trainee, for `ttyplc test`.
  struct Rehearsal {
    std::string name;
    Position position;
    std::optional<std::size_t> diagnosis;  ///< run only with this diagnosis's faults; none for all
    Ending ending = Ending::passed;
    std::vector<Action> steps;
  };

  Position position;
  std::string briefing;
  std::string debrief;
  Expression goal;
  Duration time_limit{};
  int pass_mark = 0;
  std::vector<Diagnosis> diagnoses;
  std::vector<FaultOption> faults;
  std::vector<Repair> repairs;
  std::vector<SafetyRule> never;
  std::vector<Hint> hints;
  std::vector<Rehearsal> rehearsals;
  /// The run fails if the drill ends in another way. Only a rehearsal can expect a failed drill.
  Ending expected = Ending::passed;
};

constexpr std::string_view to_string(Drill::Ending ending) {
  return Drill::ending_names.at(static_cast<std::size_t>(ending));
}

}  // namespace ttyplc
