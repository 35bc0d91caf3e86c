#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "sim/hunt/hunt_spec.hpp"
#include "sim/hunt/output_model.hpp"

namespace ttyplc::hunt {

/// What a host has done wrong in one trial. It becomes a finding if it can be repeated.
struct Symptom {
  FindingKind kind = FindingKind::gave_up;
  std::string cause;      ///< symptoms of one kind and cause are one bug
  std::string behaviour;  ///< "you send it again"
  std::string cure;
  std::vector<std::size_t> frames;  ///< besides those that the faults hit
  std::vector<std::string> details;
  bool is_indirect = false;  ///< the output has changed, but shows no marked value

  [[nodiscard]] bool is_like(const Symptom& other) const {
    return kind == other.kind && cause == other.cause;
  }
};

/// All that is known of the host and its plant.
struct Knowledge {
  const HuntSpec& spec;
  const Scenario& scenario;  ///< with no faults
  const Baseline& baseline;
  const OutputModel& output;
};

/// One trial, as the judges see it. At least one of its faults has fired.
struct Evidence : Knowledge {
  const Trial& trial;
  const TrialLog& log;
  std::size_t first_hit = 0;  ///< the first request that a fault hit, or else the number of frames
  Duration fault_time{};
  std::vector<OutputLine> lines;
  /// The first unusual line that the host printed after the fault, if there is one.
  std::optional<std::string> complaint;

  [[nodiscard]] bool has_exited() const { return log.ending == TrialLog::Ending::exited; }
};

/// The symptoms, the most telling first. `data_controls` are runs of Trial::data_controls().
/// Without them, a symptom of bad data is only a reason to run those.
std::vector<Symptom> judge(const Knowledge& knowledge, const Trial& trial, const TrialLog& log,
                           std::span<const TrialLog> data_controls = {});

// data_judge.cpp
std::optional<Symptom> judge_data(const Evidence& evidence, std::span<const TrialLog> controls);
// write_judges.cpp
std::optional<Symptom> judge_repeated_write(const Evidence& evidence);
std::optional<Symptom> judge_lost_write(const Evidence& evidence);

}  // namespace ttyplc::hunt
