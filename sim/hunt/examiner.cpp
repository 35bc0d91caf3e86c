#include "sim/hunt/examiner.hpp"

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "sim/hunt/wording.hpp"

namespace ttyplc::hunt {
namespace {

constexpr int max_failed_repeats = 4;

/// The more that chance could explain it, the more often a symptom must come again.
std::size_t repeats_for(const Symptom& symptom) {
  if (symptom.kind == FindingKind::gave_up) return 1;
  return symptom.is_indirect ? 4 : 2;
}

bool is_about_data(const Symptom& symptom) { return symptom.kind == FindingKind::bad_data; }

}  // namespace

void Examiner::examine(std::size_t trial_number, const Trial& trial, TrialLog log) {
  std::vector<Symptom> symptoms = judge(knowledge_, trial, log);
  // A broken rule is the user's own verdict, so it stands beside any other.
  const auto rule = std::ranges::find(symptoms, FindingKind::rule, &Symptom::kind);
  if (rule != symptoms.end() && rule != symptoms.begin()) {
    const Suspect for_rule{trial_number, trial, log, {*rule}, {}, false};
    symptoms.erase(rule);
    take_next_symptom(std::make_shared<Suspect>(for_rule));
  }
  take_next_symptom(
      std::make_shared<Suspect>(Suspect{trial_number, trial, std::move(log), std::move(symptoms)}));
}

Examiner::Case& Examiner::case_of(const Suspect& suspect) {
  const Symptom& symptom = suspect.symptoms.front();
  return cases_[fmt::format("{} {} {}", to_string(symptom.kind), symptom.cause,
                            groups_causes_ ? 0 : suspect.number)];
}

void Examiner::take_next_symptom(const SuspectPtr& suspect) {
  if (suspect->symptoms.empty()) {
    if (suspect->gives_verdict) listener_.on_verdict(suspect->number, std::nullopt);
  } else if (is_about_data(suspect->symptoms.front())) {
    run_data_controls(suspect);
  } else {
    queue(suspect);
  }
}

void Examiner::dismiss(const SuspectPtr& suspect) {
  suspect->symptoms.erase(suspect->symptoms.begin());
  take_next_symptom(suspect);
}

std::vector<TrialPool::Job> Examiner::control_jobs(const Suspect& suspect) const {
  std::vector<TrialPool::Job> jobs;
  // Otherwise the control shows whether the computer is too busy for the host.
  for (Trial& control : is_about_data(suspect.symptoms.front()) ? suspect.trial.data_controls()
                                                                : std::vector<Trial>(1)) {
    TrialLimits limits = listener_.limits_for(control, false);
    if (is_about_data(suspect.symptoms.front()))
      limits.min_length = std::max(limits.min_length, suspect.log.length + limits.moment);
    jobs.push_back({std::move(control), limits});
  }
  return jobs;
}

void Examiner::add_controls(Suspect& suspect, std::span<TrialLog> logs) {
  for (TrialLog& log : logs) {
    if (suspect.trial.setup.empty()) output_.learn_noise(log);
    suspect.data_controls.push_back(std::move(log));
  }
}

std::optional<Symptom> Examiner::find_again(const Suspect& suspect, const TrialLog& log) const {
  const Symptom& wanted = suspect.symptoms.front();
  for (Symptom& symptom : judge(knowledge_, suspect.trial, log, suspect.data_controls)) {
    if (symptom.is_like(wanted)) return std::move(symptom);
  }
  return std::nullopt;
}

/// Most differences in a good host's output come in the controls too.
void Examiner::run_data_controls(const SuspectPtr& suspect) {
  const bool needs_none = suspect->trial.setup.empty() && !suspect->symptoms.front().is_indirect;
  if (needs_none && case_of(*suspect).finding) {
    queue(suspect);
    return;
  }
  pool_.add(control_jobs(*suspect), [this, suspect](std::vector<TrialLog> logs) {
    add_controls(*suspect, logs);
    if (auto symptom = find_again(*suspect, suspect->log)) {
      suspect->symptoms.front() = std::move(*symptom);
      queue(suspect);
    } else {
      dismiss(suspect);
    }
  });
}

void Examiner::queue(const SuspectPtr& suspect) {
  Case& group = case_of(*suspect);
  if (group.finding) {
    convict(*suspect, group);
  } else if (group.failed_repeats >= max_failed_repeats) {
    group.doubt =
        to_finding(suspect->symptoms.front(), suspect->trial, suspect->log, knowledge_).headline();
    dismiss(suspect);
  } else {
    group.waiting.push_back(suspect);
    start_next(group);
  }
}

void Examiner::start_next(Case& group) {
  if (group.is_busy || group.waiting.empty()) return;
  if (group.finding || group.failed_repeats >= max_failed_repeats) {
    for (const SuspectPtr& suspect : std::exchange(group.waiting, {})) queue(suspect);
    return;
  }
  const SuspectPtr suspect = std::move(group.waiting.front());
  group.waiting.pop_front();
  group.is_busy = true;
  const Finding unconfirmed =
      to_finding(suspect->symptoms.front(), suspect->trial, suspect->log, knowledge_);
  group.doubt = unconfirmed.headline();
  if (suspect->trial.faults.size() > 1 && groups_causes_) {
    shrink(suspect, group);
  } else {
    repeat(suspect, group);
  }
}

void Examiner::shrink(const SuspectPtr& suspect, Case& group) {
  std::vector<TrialPool::Job> jobs;
  for (std::size_t i = 0; i < suspect->trial.faults.size(); ++i) {
    Trial smaller = suspect->trial;
    smaller.faults.erase(smaller.faults.begin() + static_cast<std::ptrdiff_t>(i));
    jobs.push_back({smaller, listener_.limits_for(smaller, false)});
  }
  pool_.add(jobs, [this, suspect, &group, jobs](std::vector<TrialLog> logs) {
    for (std::size_t i = 0; i < logs.size(); ++i) {
      std::vector<Symptom> symptoms = judge(knowledge_, jobs[i].trial, logs[i]);
      if (symptoms.empty() || symptoms.front().kind != suspect->symptoms.front().kind) continue;
      group.is_busy = false;
      group.doubt.clear();
      take_next_symptom(std::make_shared<Suspect>(Suspect{suspect->number,
                                                          jobs[i].trial,
                                                          std::move(logs[i]),
                                                          std::move(symptoms),
                                                          {},
                                                          suspect->gives_verdict}));
      start_next(group);
      return;
    }
    repeat(suspect, group);
  });
}

void Examiner::repeat(const SuspectPtr& suspect, Case& group) {
  const Symptom& symptom = suspect->symptoms.front();
  const std::size_t repeats = repeats_for(symptom);
  // They take turns, so that a change in the time of day or in the load meets both.
  std::vector<TrialPool::Job> jobs;
  for (std::size_t i = 0; i < repeats; ++i) {
    jobs.push_back({suspect->trial, listener_.limits_for(suspect->trial, true)});
    std::ranges::move(control_jobs(*suspect), std::back_inserter(jobs));
  }
  pool_.add(std::move(jobs), [this, suspect, &group, repeats](std::vector<TrialLog> logs) {
    conclude(suspect, group, std::move(logs), repeats);
  });
}

void Examiner::conclude(const SuspectPtr& suspect, Case& group, std::vector<TrialLog> logs,
                        std::size_t repeats) {
  const std::size_t round_size = logs.size() / repeats;
  bool is_confirmed = true;
  for (std::size_t i = 0; i < logs.size(); i += round_size) {
    const std::span controls = std::span(logs).subspan(i + 1, round_size - 1);
    if (is_about_data(suspect->symptoms.front())) {
      add_controls(*suspect, controls);
    } else {
      is_confirmed &= !controls.front().has_failed();
      output_.learn_noise(controls.front());
    }
  }
  std::optional<Symptom> symptom;
  std::size_t times_seen = 0;
  const TrialLog* shown_in = nullptr;
  for (std::size_t i = 0; i < logs.size(); i += round_size) {
    auto again = find_again(*suspect, logs[i]);
    if (!again) continue;
    ++times_seen;
    symptom = std::move(again);
    shown_in = &logs[i];
  }

  group.is_busy = false;
  // A saved finding has been confirmed before, so a bug that still shows at times is not mended.
  const bool needs_all = groups_causes_ || suspect->symptoms.front().is_indirect;
  if (is_confirmed && symptom && (times_seen == repeats || !needs_all)) {
    Finding finding = to_finding(*symptom, suspect->trial, *shown_in, knowledge_);
    finding.scenario = listener_.on_finding(finding, suspect->number, suspect->trial, *shown_in);
    group.finding = findings_.size();
    findings_.push_back(std::move(finding));
    convict(*suspect, group);
  } else {
    acquit(suspect, group, std::move(logs.front()), times_seen);
  }
  start_next(group);
}

void Examiner::acquit(const SuspectPtr& suspect, Case& group, TrialLog repeat,
                      std::size_t times_seen) {
  const Symptom& symptom = suspect->symptoms.front();
  if (times_seen == 0 && (symptom.kind == FindingKind::hang || symptom.is_indirect))
    group.doubt.clear();
  if (times_seen > 0 || symptom.kind != FindingKind::hang) {
    ++group.failed_repeats;
    dismiss(suspect);
    return;
  }
  // The host only needed more time. The first run was cut short, so judge what it did after that.
  listener_.on_slow_recovery();
  suspect->symptoms = judge(knowledge_, suspect->trial, repeat);
  suspect->log = std::move(repeat);
  std::erase_if(suspect->symptoms,
                [](const Symptom& each) { return each.kind == FindingKind::hang; });
  take_next_symptom(suspect);
}

void Examiner::convict(const Suspect& suspect, Case& group) {
  ++group.trials;
  if (suspect.trial.faults.size() == 1) group.faults.insert(suspect.trial.fault_names());
  if (suspect.gives_verdict) listener_.on_verdict(suspect.number, suspect.symptoms.front().kind);
}

std::vector<Finding> Examiner::findings() const {
  std::vector<Finding> all = findings_;
  for (const auto& [name, group] : cases_) {
    if (!group.finding || group.trials < 2) continue;
    const std::string faults = listed({group.faults.begin(), group.faults.end()}, "and");
    all[*group.finding].details.push_back(fmt::format("{} showed this{}{}",
                                                      counted(group.trials, "trial"),
                                                      faults.empty() ? "" : ", with ", faults));
  }
  return all;
}

std::vector<std::string> Examiner::doubts() const {
  std::vector<std::string> doubts;
  for (const auto& [name, group] : cases_) {
    if (group.finding || group.doubt.empty()) continue;
    doubts.push_back(fmt::format("{} ({})", group.doubt,
                                 group.is_busy ? "the hunt ended before it had confirmed this"
                                               : "this did not happen each time"));
  }
  return doubts;
}

}  // namespace ttyplc::hunt
