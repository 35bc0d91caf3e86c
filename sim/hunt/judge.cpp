// The judges of how a host ends, and the order of all judges.

#include "sim/hunt/judge.hpp"

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>
#include <utility>

#include "base/text.hpp"
#include "sim/hunt/what_if.hpp"
#include "sim/hunt/wording.hpp"

namespace ttyplc::hunt {
namespace {

constexpr const char* cure_for_lost_port =
    "when a read or a write fails, close the port. Open it again by its name until that works";
constexpr const char* cure_for_lost_set_up =
    "when a request is refused, set the PLC up again, as you do at the start: select the mode, and "
    "register any monitor list";

/// Whether the PLC was refusing the host's requests at the end, for a reason that no fault gave it.
bool ends_refused(const TrialLog& log) {
  const auto last =
      std::ranges::find_if(log.frames.rbegin(), log.frames.rend(), &LoggedFrame::is_request);
  return last != log.frames.rend() && last->exchange.outcome == Outcome::refused &&
         !last->exchange.is_faulted;
}

Evidence evidence_of(const Knowledge& knowledge, const Trial& trial, const TrialLog& log) {
  const Firing& first = log.firings.front();
  Evidence evidence{knowledge,  trial,
                    log,        log.next_request(first.frame),
                    first.time, knowledge.output.lines_of(log)};
  const auto complaint = std::ranges::find_if(evidence.lines, [&](const OutputLine& line) {
    return !line.is_write && line.time >= first.time && knowledge.output.is_unusual(line);
  });
  if (complaint != evidence.lines.end()) evidence.complaint = complaint->text;
  if (!evidence.complaint && !log.has_all_output) evidence.complaint = "(too much to keep)";
  return evidence;
}

std::vector<std::string> last_words(const Evidence& evidence) {
  const auto last =
      std::ranges::find_if(evidence.lines.rbegin(), evidence.lines.rend(), [&](const auto& line) {
        return !line.is_write && line.time >= evidence.fault_time &&
               evidence.output.is_unusual(line);
      });
  if (last == evidence.lines.rend()) return {};
  return {"The host printed: " + shortened(last->text)};
}

std::string seconds_since(const Evidence& evidence, Duration time) {
  return fmt::format("{:.0f} s", in_seconds(evidence.spec.in_real(evidence.log.length - time)));
}

std::optional<Symptom> judge_crash(const Evidence& evidence) {
  // A shell that has started the host reports these in its own status.
  constexpr std::array fatal_signals{SIGSEGV, SIGABRT, SIGBUS, SIGFPE, SIGILL};
  const int signal = evidence.log.status - 128;
  const bool has_died =
      evidence.log.has_died_of_signal || std::ranges::count(fatal_signals, signal) > 0;
  if (!evidence.has_exited() || !has_died) return std::nullopt;
  return Symptom{FindingKind::crash,
                 std::to_string(signal),
                 fmt::format("your host dies of signal {} ({})", signal, strsignal(signal)),
                 "check a reply's length and form before you take it apart",
                 {},
                 last_words(evidence)};
}

std::optional<Symptom> judge_silence(const Evidence& evidence) {
  const TrialLog& log = evidence.log;
  std::size_t last = evidence.first_hit;
  for (std::size_t i = last; i < log.frames.size(); i = log.next_request(i + 1)) last = i;
  if (evidence.baseline.is_endless() && !evidence.baseline.is_polling()) {
    // This host falls silent when its work is done. It hangs only if it has stopped halfway.
    const auto requests = [](const TrialLog& run) {
      return std::ranges::count_if(run.frames, &LoggedFrame::is_request);
    };
    const auto& [first, second] = evidence.baseline.runs();
    if (evidence.complaint || last != evidence.first_hit ||
        requests(log) >= std::min(requests(first), requests(second)))
      return std::nullopt;
  }
  const bool has_lost_port = evidence.trial.has(FaultKind::hang_up);
  const Duration since = last < log.frames.size() ? log.frames[last].time : evidence.fault_time;
  return Symptom{
      FindingKind::hang,
      has_lost_port ? "port" : "silence",
      fmt::format("you send nothing more, and do not end (watched for {})",
                  seconds_since(evidence, since)),
      has_lost_port
          ? cure_for_lost_port
          : "give every read a time-out. When it runs out, try again, or stop "
            "with an error. If your time-out is longer than the hunt has waited, give --patience",
      {last},
      last_words(evidence)};
}

Symptom stuck_symptom(const Evidence& evidence) {
  const std::vector<LoggedFrame>& frames = evidence.log.frames;
  const auto last = std::ranges::find_if(frames.rbegin(), frames.rend(), [](const auto& frame) {
    return frame.is_request() && !frame.access().is_carried_out;
  });
  const auto index = static_cast<std::size_t>(frames.rend() - last) - 1;
  return {FindingKind::hang,
          "refused",
          fmt::format("you never recover: the PLC refuses {} from then on",
                      describe_request(frames.at(index), evidence.baseline)),
          cure_for_lost_set_up,
          {index},
          last_words(evidence)};
}

std::optional<Symptom> judge_hang(const Evidence& evidence) {
  const TrialLog& log = evidence.log;
  if (log.ending == TrialLog::Ending::silent) return judge_silence(evidence);
  if (log.ending == TrialLog::Ending::refused && log.has_all_frames) return stuck_symptom(evidence);
  if (log.ending == TrialLog::Ending::overdue) {
    if (ends_refused(log)) return stuck_symptom(evidence);
    return Symptom{
        FindingKind::hang,
        "overdue",
        fmt::format("you go on sending, and do not end (watched for {})",
                    seconds_since(evidence, evidence.fault_time)),
        "put a time limit on every wait for the machine, and check for an alarm or a "
        "restart while you wait. If your limit is longer than the hunt has waited, give --patience",
        {log.frames.size() - 1},
        last_words(evidence)};
  }
  const bool has_left_in_silence = evidence.baseline.is_polling() && evidence.has_exited() &&
                                   log.status == 0 && !evidence.complaint &&
                                   log.length < evidence.baseline.length();
  if (!has_left_in_silence) return std::nullopt;
  return Symptom{FindingKind::hang, "left", "you stop for good, with status 0 and no message",
                 "try again, or stop with a message and a status other than 0"};
}

std::optional<Symptom> judge_giving_up(const Evidence& evidence) {
  if (!evidence.has_exited()) return std::nullopt;
  const bool has_left_work = evidence.baseline.is_endless()
                                 ? evidence.log.length < evidence.baseline.length()
                                 : !evidence.output.ends_as_usual(evidence.lines);
  if (evidence.log.status == 0 && !(evidence.complaint && has_left_work)) return std::nullopt;
  Symptom symptom{FindingKind::gave_up,
                  "",
                  fmt::format("you stop with status {}", evidence.log.status),
                  "none, if your host is meant to stop for this",
                  {},
                  last_words(evidence)};
  const auto advise = [&](const char* cause, const char* cure) {
    symptom.cause = cause;
    symptom.cure = fmt::format("{}. Otherwise, {}", symptom.cure, cure);
  };
  if (evidence.trial.has(FaultKind::hang_up)) {
    advise("port", cure_for_lost_port);
  } else if (evidence.trial.has(FaultKind::power_loss) && ends_refused(evidence.log)) {
    advise("refused", cure_for_lost_set_up);
    symptom.frames = {evidence.log.frames.size() - 1};
  }
  return symptom;
}

/// The host is to blame only if another host could have kept the rule.
std::optional<Symptom> judge_rule(const Evidence& evidence) {
  const TrialLog& log = evidence.log;
  if (log.broken_rule.empty()) return std::nullopt;
  const bool has_finished =
      evidence.has_exited() ? log.status == 0 : log.ending == TrialLog::Ending::time_up;
  if (log.is_rule_of_end && !has_finished) return std::nullopt;

  const Scenario scenario = evidence.spec.scenario_for(evidence.trial);
  const TrialLog& usual = evidence.baseline.runs()[0];
  const std::size_t last_hit = log.next_request(log.firings.back().frame);
  const Duration length = log.length + (log.is_rule_of_end ? 0s : 1s);
  const bool is_unavoidable =
      breaks_rule(scenario, log, last_hit + 1, length) &&
      breaks_rule(scenario, usual, usual.frames.size(), std::max(length, usual.length));
  // A host that never ends could put back what a PLC fault has cleared.
  const bool could_restore = log.is_rule_of_end && evidence.baseline.is_polling() &&
                             evidence.trial.has(FaultKind::power_loss) &&
                             !breaks_rule(evidence.scenario, usual, usual.frames.size(), length) &&
                             breaks_rule(evidence.scenario, usual, 0, length);
  if (is_unavoidable && !could_restore) return std::nullopt;
  return Symptom{FindingKind::rule,
                 log.broken_rule.substr(0, log.broken_rule.find(" is not true")),
                 "you break a rule of the scenario. " + log.broken_rule,
                 "see what your host sends after the fault",
                 {log.frames.size() - 1}};
}

/// On a healthy line, any failure is the same bug.
std::optional<Symptom> judge_fragility(const Evidence& evidence, std::vector<Symptom> others) {
  const bool is_split = evidence.trial.has(FaultKind::split);
  Symptom fragile{FindingKind::fragile, is_split ? "pieces" : "slow"};
  fragile.cure = is_split ? "read until the end of the frame has come, however many reads that "
                            "takes. Do not rely on a sleep, or on a short pause between bytes"
                          : "wait for the end of the frame, with a time-out of several hundred "
                            "milliseconds at least";
  std::erase_if(others, [](const Symptom& each) { return each.kind == FindingKind::rule; });
  if (!others.empty()) {
    fragile.behaviour = std::move(others.front().behaviour);
    fragile.frames = std::move(others.front().frames);
    fragile.details = std::move(others.front().details);
    return fragile;
  }

  const std::string missing = evidence.output.find_missing(evidence.log, evidence.fault_time);
  const bool shows_any_usual = std::ranges::any_of(evidence.lines, [&](const OutputLine& line) {
    return line.time >= evidence.fault_time && !evidence.output.is_unusual(line);
  });
  // A host that ends may print a line only when it sees a passing state.
  const bool is_sure = evidence.baseline.is_endless() || evidence.complaint || !shows_any_usual;
  if (missing.empty() || !is_sure || !evidence.log.has_all_output ||
      !evidence.log.broken_rule.empty())
    return std::nullopt;
  fragile.behaviour = "you no longer get your results";
  fragile.details = last_words(evidence);
  fragile.details.push_back("With no fault it shows: " + shortened(missing));
  return fragile;
}

}  // namespace

std::vector<Symptom> judge(const Knowledge& knowledge, const Trial& trial, const TrialLog& log,
                           std::span<const TrialLog> data_controls) {
  if (log.firings.empty()) return {};
  const Evidence evidence = evidence_of(knowledge, trial, log);
  if (auto crash = judge_crash(evidence)) return {std::move(*crash)};

  std::optional<Symptom> lost_write = judge_lost_write(evidence);
  std::optional<Symptom> write_given_up;
  if (lost_write && lost_write->kind == FindingKind::gave_up) std::swap(lost_write, write_given_up);
  std::vector<Symptom> symptoms;
  for (auto symptom :
       {judge_data(evidence, data_controls), judge_repeated_write(evidence), lost_write,
        judge_hang(evidence), judge_rule(evidence), judge_giving_up(evidence), write_given_up}) {
    if (symptom) symptoms.push_back(std::move(*symptom));
  }
  if (!trial.is_healthy()) return symptoms;

  std::optional<Symptom> fragile = judge_fragility(evidence, symptoms);
  std::erase_if(symptoms, [](const Symptom& each) { return each.kind != FindingKind::rule; });
  if (fragile) symptoms.insert(symptoms.begin(), std::move(*fragile));
  return symptoms;
}

}  // namespace ttyplc::hunt
