// Has the host believed a reply that it should have rejected? A difference in its output is not
// enough, since a host may print the time, or its retries. It must be one that only the data
// explains.

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "sim/hunt/judge.hpp"
#include "sim/hunt/wording.hpp"

namespace ttyplc::hunt {
namespace {

using Oddity = OutputModel::Oddity;
using Scope = OutputModel::Scope;

struct Cause {
  const char* name;
  const char* cure;
};

Cause cause_of(const Trial& trial, const Oddity& oddity) {
  const bool is_stale = trial.has(Effect::stale_data) &&
                        std::ranges::none_of(oddity.line.fields, [](const auto& field) {
                          return shows_word(field, bad_reply_mark);
                        });
  if (is_stale) {
    return {"stale",
            "a reply does not say which request it answers. After a time-out, and when bytes come "
            "unasked, send a loopback test (TT or TS) and discard all that comes before its reply"};
  }
  if (trial.has(FaultKind::corrupt))
    return {"checksum", "check the sum or the FCS of every reply, and discard a reply that fails"};
  if (trial.has(Effect::wrong_data))
    return {"station", "check that each reply has the station number that you asked"};
  return {"no data",
          "use a reply only if it is whole, and has no error code. After a failed read, show that "
          "the value is unknown"};
}

Symptom believed(const Evidence& evidence, const Oddity& oddity) {
  const OutputLine& line = oddity.line;
  const auto [cause, cure] = cause_of(evidence.trial, oddity);
  std::string behaviour = "you believe it";
  if (std::string_view(cause) == "stale")
    behaviour = "you take it for the reply to another request";
  if (std::string_view(cause) == "no data") behaviour = "you go on as if you had the data";
  Symptom symptom{FindingKind::bad_data, cause,
                  behaviour + (line.is_write ? ", and write a wrong value to the PLC"
                                             : ", and show a wrong result"),
                  cure};
  symptom.details = {(line.is_write ? "The host wrote " : "The host printed: ") +
                     shortened(line.text)};
  if (!oddity.usual.empty())
    symptom.details.push_back((line.is_write ? "With no fault, " : "With no fault:    ") +
                              shortened(oddity.usual));
  if (!evidence.trial.setup.empty()) {
    symptom.details.push_back(fmt::format(
        "To follow the data, the hunt put {} ({:X} in hex) into it", memory_mark, memory_mark));
  }
  if (evidence.trial.has(Effect::stale_data)) {
    const std::size_t next = evidence.log.next_request(evidence.first_hit + 1);
    symptom.frames = {next, evidence.log.next_request(next + 1)};
  }
  symptom.is_indirect = !oddity.has_mark;
  return symptom;
}

/// A good reply at the wrong time shows as its values in another request's place.
bool shows_stale_data(const Evidence& evidence, const Oddity& oddity) {
  if (oddity.has_derived_value) return true;
  return std::ranges::any_of(evidence.log.firings, [&](const Firing& firing) {
    const std::size_t hit = evidence.log.next_request(firing.frame);
    if (hit == evidence.log.frames.size()) return false;
    return std::ranges::any_of(evidence.log.frames[hit].access().words, [&](const auto& word) {
      return word.value != 0 && std::ranges::any_of(oddity.line.fields, [&](const auto& field) {
               return shows_word(field, word.value);
             });
    });
  });
}

bool has_complaint(const Evidence& evidence, const TrialLog& log) {
  return std::ranges::any_of(evidence.output.lines_of(log), [&](const OutputLine& line) {
    return !line.is_write && evidence.output.is_unusual(line);
  });
}

/// The host notices nothing when a damaged reply has the true data. So if it acts differently
/// when that has other data, it has used the data.
std::optional<Oddity> find_reaction_to_data(const Evidence& evidence,
                                            const std::vector<Oddity>& oddities,
                                            std::span<const TrialLog> controls) {
  if (std::ranges::any_of(controls, [&](const auto& log) { return has_complaint(evidence, log); }))
    return std::nullopt;
  if (!oddities.empty()) return oddities.front();
  std::optional<Oddity> last;
  for (const OutputLine& line : evidence.lines) {
    if (line.time < evidence.fault_time || !evidence.output.is_unexplained(line)) continue;
    const auto is_mark = [](const std::string& field) { return shows_word(field, bad_reply_mark); };
    last = Oddity{line};
    if (std::ranges::any_of(line.fields, is_mark)) break;
  }
  return last;
}

/// Whether the line has a quality flag, or one of the usual marks for a value that was not read.
bool is_placeholder(const Oddity& oddity) {
  return oddity.has_new_flag ||
         std::ranges::any_of(oddity.line.fields, [](const std::string& field) {
           const double value = number_in(field).value_or(0);
           const bool is_nines = std::abs(value) > 99 &&
                                 field.find_first_not_of("-9.0") == std::string::npos &&
                                 field.find("999") != std::string::npos;
           return is_nines || value == -1 || value == -99 || value == INT16_MIN ||
                  value == INT16_MAX || value == UINT16_MAX;
         });
}

}  // namespace

std::optional<Symptom> judge_data(const Evidence& evidence, std::span<const TrialLog> controls) {
  const Trial& trial = evidence.trial;
  Scope scope = trial.has(Effect::wrong_data) ? Scope::steady : Scope::copied;
  if (trial.has(Effect::stale_data)) scope = Scope::driven;
  if (trial.has(Effect::plc_fault)) scope = Scope::copied;
  std::vector<std::uint16_t> marks;
  if (trial.has(Effect::wrong_data)) marks.push_back(bad_reply_mark);
  if (!trial.setup.empty()) marks.push_back(memory_mark);

  std::vector<Oddity> oddities =
      evidence.output.find_oddities(evidence.log, scope, marks, controls);
  std::erase_if(oddities, [&](const Oddity& each) { return each.line.time < evidence.fault_time; });
  auto found = std::ranges::find_if(oddities, &Oddity::has_mark);
  if (found == oddities.end() && scope == Scope::driven)
    found = std::ranges::find_if(
        oddities, [&](const auto& each) { return shows_stale_data(evidence, each); });
  if (found == oddities.end() && scope == Scope::copied && !evidence.complaint)
    found = std::ranges::find_if_not(oddities, is_placeholder);
  if (found != oddities.end()) return believed(evidence, *found);

  const auto reaction =
      scope == Scope::steady ? find_reaction_to_data(evidence, oddities, controls) : std::nullopt;
  return reaction ? std::optional(believed(evidence, *reaction)) : std::nullopt;
}

}  // namespace ttyplc::hunt
