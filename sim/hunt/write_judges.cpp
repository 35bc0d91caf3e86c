// Has a command taken effect twice, or never? To send a write again is no bug in itself: only what
// it does to the PLC can tell.

#include <algorithm>
#include <map>
#include <span>

#include "sim/hunt/judge.hpp"
#include "sim/hunt/what_if.hpp"
#include "sim/hunt/wording.hpp"

namespace ttyplc::hunt {
namespace {

// A write that comes this often with no fault may be a heartbeat, which only restarts a timer.
constexpr std::size_t periodic_count = 3;
constexpr std::size_t max_writes_judged = 8;

bool is_good_write(const LoggedFrame& frame) {
  return frame.is_write() && frame.access().is_carried_out;
}

bool writes_over(const LoggedFrame& frame, const LoggedFrame& other) {
  return is_good_write(frame) && frame.port.device == other.port.device &&
         std::ranges::any_of(frame.access().touches, [&](Extent extent) {
           return extent.overlaps(other.access().touches.front());
         });
}

std::size_t requests_between(const TrialLog& log, std::size_t first, std::size_t last) {
  return static_cast<std::size_t>(std::ranges::count_if(
      std::span(log.frames).subspan(first + 1, last - first - 1), &LoggedFrame::is_request));
}

/// The same write, before and after the fault.
struct Repeat {
  std::size_t first = 0;
  std::size_t second = 0;
};

std::vector<Repeat> find_repeats(const Evidence& evidence) {
  const std::vector<LoggedFrame>& frames = evidence.log.frames;
  const std::size_t last_hit = evidence.log.next_request(evidence.log.firings.back().frame);
  std::map<std::string, std::size_t> before;
  std::vector<Repeat> repeats;
  for (std::size_t i = 0; i < frames.size() && repeats.size() < max_writes_judged; ++i) {
    if (!is_good_write(frames[i])) continue;
    const std::string write = frames[i].kind_with_values();
    if (const auto first = before.find(write); first != before.end() && i > evidence.first_hit)
      repeats.push_back({before.extract(first).mapped(), i});
    if (i <= last_hit) before[write] = i;
  }
  return repeats;
}

/// For a host whose number of writes says nothing: is this sooner than its next cycle?
bool comes_too_soon(const Evidence& evidence, const Repeat& repeat) {
  const TrialLog& log = evidence.log;
  const TrialLog& usual = evidence.baseline.runs()[0];
  const std::string write = log.frames[repeat.first].kind_with_values();
  const bool is_periodic = evidence.baseline.count(write) > 1;
  if (is_periodic && !log.frames[repeat.first].exchange.is_faulted) return false;

  std::size_t usual_between = is_periodic ? SIZE_MAX : 8;
  Duration usual_gap = evidence.baseline.length();
  std::optional<std::size_t> last;
  for (std::size_t i = 0; i < usual.frames.size(); ++i) {
    if (!is_good_write(usual.frames[i]) || usual.frames[i].kind_with_values() != write) continue;
    if (last) {
      usual_between = std::min(usual_between, requests_between(usual, *last, i));
      usual_gap = std::min(usual_gap, usual.frames[i].time - usual.frames[*last].time);
    }
    last = i;
  }
  if (!last && evidence.baseline.count(log.frames[repeat.first].kind()) == 0) return false;
  const std::size_t hit = std::max(repeat.first, evidence.first_hit);
  const Duration reaction = log.reaction_after(hit, evidence.baseline.world());
  return requests_between(log, hit, repeat.second) < usual_between &&
         log.frames[repeat.second].time - reaction < usual_gap / 2;
}

bool is_extra(const Evidence& evidence, const Repeat& repeat) {
  const std::string write = evidence.log.frames[repeat.first].kind_with_values();
  const auto usual = evidence.baseline.steady_count(write);
  // A broken rule may have ended the run before the host's later writes.
  if (usual && evidence.log.count_carried_out(write) > *usual) return true;
  return (!usual || !evidence.has_exited()) && comes_too_soon(evidence, repeat);
}

/// Whether the PLC has changed what was written, as it does when it takes a command.
bool was_taken(const TrialLog& log, const Repeat& repeat) {
  const LoggedFrame& first = log.frames[repeat.first];
  for (std::size_t i = repeat.first + 1; i < repeat.second; ++i) {
    if (writes_over(log.frames[i], first)) return false;
  }
  return std::ranges::any_of(log.frames[repeat.second].access().words, [](const auto& word) {
    return word.value != 0 && (word.old_value & word.mask) != word.value;
  });
}

Symptom repeated(const Evidence& evidence, const Repeat& repeat, const std::string& effect) {
  const LoggedFrame& frame = evidence.log.frames[repeat.first];
  const std::string what =
      frame.exchange.is_faulted ? "it" : describe_request(frame, evidence.baseline);
  Symptom symptom{
      FindingKind::repeated_write,
      frame.kind(),
      fmt::format("you send {} again, and the PLC takes the command twice", what),
      "a lost reply does not mean a lost command. Before you repeat a command, read the "
      "PLC's state to see whether it has arrived",
      {repeat.first, repeat.second}};
  if (!effect.empty()) symptom.details = {"After the second write, " + effect + " without it"};
  return symptom;
}

/// The host adds something to a word that it has read. After the fault, it reads and adds again.
std::optional<Symptom> judge_repeated_addition(const Evidence& evidence) {
  const TrialLog& log = evidence.log;
  if (evidence.first_hit == log.frames.size()) return std::nullopt;
  const LoggedFrame& first = log.frames[evidence.first_hit];
  const auto usual = evidence.baseline.steady_count(first.kind());
  if (!is_good_write(first) || !usual || log.count_carried_out(first.kind()) <= *usual)
    return std::nullopt;

  const AccessedWord& added = first.access().words.front();
  bool has_read = false;
  for (std::size_t i = evidence.first_hit + 1; i < log.frames.size(); ++i) {
    const AccessedWord* word = log.frames[i].access().find(added.word);
    if (word == nullptr || log.frames[i].port.device != first.port.device) continue;
    if (!log.frames[i].access().writes) {
      has_read = true;
      continue;
    }
    const int step = added.value - added.old_value;
    if (!has_read || step == 0 || word->value - word->old_value != step) break;
    return repeated(evidence, {evidence.first_hit, i},
                    fmt::format("the word is {}, and would be {}", word->value, word->old_value));
  }
  return std::nullopt;
}

/// A write that was not carried out.
class FailedWrite {
 public:
  FailedWrite(const Evidence& evidence, std::size_t index)
      : evidence_(evidence), index_(index), frame_(evidence.log.frames[index]) {
    // Only a request that is carried out has its values in the log.
    const std::vector<LoggedFrame>& usual = evidence.baseline.runs()[0].frames;
    const auto twin = std::ranges::find_if(usual, [&](const LoggedFrame& each) {
      return is_good_write(each) && each.exchange.request == frame_.exchange.request;
    });
    if (twin != usual.end()) twin_ = static_cast<std::size_t>(twin - usual.begin());
  }

  [[nodiscard]] bool is_superseded() const {
    return std::ranges::any_of(later(),
                               [&](const auto& each) { return writes_over(each, frame_); });
  }

  /// Whether the PLC has had these values all the same.
  [[nodiscard]] bool is_made_good() const {
    if (!twin_) return is_superseded();
    const LoggedFrame& twin = evidence_.baseline.frame(*twin_);
    const std::string write = twin.kind_with_values();
    const auto usual = evidence_.baseline.steady_count(write);
    const std::size_t count = evidence_.log.count_carried_out(write);
    if (usual && count > 0 && count < *usual && is_command()) return false;
    return std::ranges::all_of(twin.access().words, [&](const AccessedWord& wanted) {
      return (wanted.old_value & wanted.mask) == wanted.value || is_written_later(wanted) ||
             (count > 0 && !is_command());
    });
  }

  /// Whether the host has printed what it prints straight after this write when that works.
  [[nodiscard]] bool is_reported_as_done() const {
    if (!twin_) return false;
    const auto prints_next = [&](const TrialLog& log, std::size_t frame) {
      const std::size_t next = log.next_request(frame + 1);
      const WorldSpec& world = evidence_.baseline.world();
      return next < log.frames.size() &&
             log.reaction_after(frame, world) < log.frames[next].request_start(world);
    };
    return prints_next(evidence_.baseline.runs()[0], *twin_) && prints_next(evidence_.log, index_);
  }

  /// Whether, with no fault, the PLC changes what this kind of request writes.
  [[nodiscard]] bool is_command() const {
    const TrialLog& usual = evidence_.baseline.runs()[0];
    std::optional<std::size_t> last;
    for (std::size_t i = 0; i < usual.frames.size(); ++i) {
      if (!is_good_write(usual.frames[i]) ||
          usual.frames[i].exchange.request != frame_.exchange.request)
        continue;
      if (last && was_taken(usual, {*last, i})) return true;
      last = i;
    }
    return false;
  }

 private:
  [[nodiscard]] std::span<const LoggedFrame> later() const {
    return std::span(evidence_.log.frames).subspan(index_ + 1);
  }

  [[nodiscard]] bool is_written_later(const AccessedWord& wanted) const {
    return std::ranges::any_of(later(), [&](const LoggedFrame& each) {
      const AccessedWord* word =
          each.port.device == frame_.port.device ? each.access().find(wanted.word) : nullptr;
      return word != nullptr && (word->mask & wanted.mask) == wanted.mask &&
             (word->value & wanted.mask) == wanted.value;
    });
  }

  const Evidence& evidence_;
  std::size_t index_;
  const LoggedFrame& frame_;
  std::optional<std::size_t> twin_;  ///< the same request in a run with no fault
};

Symptom lost(const Evidence& evidence, std::size_t index) {
  const LoggedFrame& frame = evidence.log.frames[index];
  const bool is_refused = frame.exchange.outcome == Outcome::refused;
  const std::string what =
      index == evidence.first_hit ? "the write" : describe_request(frame, evidence.baseline);
  Symptom symptom{
      FindingKind::lost_write,
      is_refused ? "refused" : "silent",
      fmt::format("{} is never carried out, and you {}", what,
                  evidence.has_exited() ? "end with status 0" : "go on with no message"),
      is_refused ? "check every reply for an error code. Send a refused write again, or "
                   "stop with an error"
                 : "count a write as done only when its reply has come. Otherwise check "
                   "the PLC's state and send it again, or stop with an error",
      {index}};
  if (evidence.complaint) {
    symptom.cause = "status";
    symptom.cure =
        "a script that runs your host sees only its status. Send the write again, or end "
        "with a status other than 0";
    symptom.details = {"The host printed: " + shortened(*evidence.complaint)};
  } else if (is_refused && !frame.exchange.is_faulted) {
    symptom.cure += ". After a power cut or a change of mode, select the mode again";
  }
  return symptom;
}

/// Whether a host that never ends has gone on to the end of the trial.
bool is_still_at_work(const Evidence& evidence) {
  const TrialLog::Ending ending = evidence.log.ending;
  return evidence.baseline.is_endless() && !evidence.has_exited() &&
         (ending == TrialLog::Ending::time_up || ending == TrialLog::Ending::refused ||
          (ending == TrialLog::Ending::silent && !evidence.baseline.is_polling()));
}

}  // namespace

std::optional<Symptom> judge_repeated_write(const Evidence& evidence) {
  // After a PLC fault, the host may have good reason to start its job again.
  if (evidence.trial.has(Effect::plc_fault) || !evidence.log.has_all_frames) return std::nullopt;
  const TrialLog& log = evidence.log;
  std::vector<Repeat> others;
  for (const Repeat& repeat : find_repeats(evidence)) {
    if (!is_extra(evidence, repeat)) continue;
    if (!was_taken(log, repeat)) {
      others.push_back(repeat);
      continue;
    }
    const bool is_periodic =
        evidence.baseline.count(log.frames[repeat.first].kind_with_values()) >= periodic_count;
    // What the host did through the control API cannot be played again.
    if (log.is_steered && !is_periodic) return repeated(evidence, repeat, "");
    const std::string effect =
        effect_of({{repeat.second}, repeat.second + 1, !is_periodic}, log, evidence.scenario);
    if (!effect.empty()) return repeated(evidence, repeat, effect);
  }

  // The host may have repeated a sequence of writes, such as a pulse.
  if (!others.empty() && !log.is_steered) {
    LeftOutWrites writes{.end = log.frames.size()};
    for (const Repeat& repeat : others) writes.frames.insert(repeat.second);
    const std::string effect = effect_of(writes, log, evidence.scenario);
    if (!effect.empty()) return repeated(evidence, others.front(), effect);
  }
  return judge_repeated_addition(evidence);
}

std::optional<Symptom> judge_lost_write(const Evidence& evidence) {
  const TrialLog& log = evidence.log;
  const bool goes_on = is_still_at_work(evidence);
  const bool has_succeeded =
      evidence.has_exited() && log.status == 0 && !evidence.baseline.is_endless();
  if ((!goes_on && !has_succeeded) || !log.has_all_frames) return std::nullopt;

  std::size_t judged = 0;
  for (std::size_t i = evidence.first_hit; i < log.frames.size() && judged < max_writes_judged;
       ++i) {
    const LoggedFrame& frame = log.frames[i];
    if (!frame.is_write() || frame.access().is_carried_out ||
        !evidence.baseline.always_serves(frame.kind()))
      continue;
    // A host that is still trying when the trial ends has not called it done.
    const bool is_last_request = log.next_request(i + 1) == log.frames.size();
    if (goes_on && is_last_request && evidence.baseline.is_polling()) continue;
    ++judged;
    const FailedWrite write(evidence, i);
    if (write.is_made_good()) continue;
    if (!write.is_superseded()) {
      if (has_succeeded || !evidence.complaint) return lost(evidence, i);
      return Symptom{FindingKind::gave_up,
                     "write",
                     "you report it, and never send the write again",
                     "none, if your host is meant to leave it at that",
                     {i},
                     {"The host printed: " + shortened(*evidence.complaint)}};
    }
    // A later value has replaced it. That is right for a heartbeat, and for a value that is
    // refreshed.
    if (!evidence.complaint && (has_succeeded || write.is_reported_as_done()))
      return lost(evidence, i);
  }
  return std::nullopt;
}

}  // namespace ttyplc::hunt
