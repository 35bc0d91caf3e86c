#include "sim/hunt/hunt_result.hpp"

#include <algorithm>
#include <iterator>

#include "base/json.hpp"
#include "base/text.hpp"
#include "sim/report/review_report.hpp"
#include "sim/report/table.hpp"

namespace ttyplc::hunt {
namespace {

std::string describe_effort(const HuntResult& result) {
  const std::string time = fmt::format("in {:.0f} s", in_seconds(result.wall_time));
  if (result.is_replay)
    return fmt::format("Replayed {} {}.\n", counted(result.trials(), "scenario"), time);
  const bool has_tried_all = result.singles_tried == result.singles_planned;
  return fmt::format("Tried {} {} at {} of request, and {} of faults, {}.\n",
                     has_tried_all ? "all" : fmt::format("{} of", result.singles_tried),
                     counted(result.singles_planned, "single fault"),
                     counted(result.request_kinds, "kind"), counted(result.pairs_tried, "pair"),
                     time);
}

std::string describe_tallies(const HuntResult& result) {
  std::vector<std::string> survived;
  std::vector<std::vector<std::string>> rows;
  for (const auto& [fault, tally] : result.tallies) {
    if (tally.failed + tally.gave_up == 0) {
      survived.push_back(printable(fault));
      continue;
    }
    std::vector<std::string> parts;
    if (tally.failed > 0) parts.push_back(fmt::format("failed in {}", tally.failed));
    if (tally.gave_up > 0) parts.push_back(fmt::format("gave up in {}", tally.gave_up));
    rows.push_back({printable(fault),
                    fmt::format("the host {} of {}", listed(parts, "and"),
                                counted(tally.failed + tally.gave_up + tally.survived, "trial"))});
  }
  std::string text = report::tabulate(rows);
  if (!survived.empty()) text += fmt::format("  No bug showed with: {}\n", join(survived, ", "));
  return text;
}

}  // namespace

void HuntResult::add(HuntResult other) {
  std::ranges::move(other.findings, std::back_inserter(findings));
  std::ranges::move(other.not_judged, std::back_inserter(not_judged));
  std::ranges::move(other.errors, std::back_inserter(errors));
  tallies.merge(other.tallies);
  runs += other.runs;
  singles_planned += other.singles_planned;
  singles_tried += other.singles_tried;
  wall_time += other.wall_time;
  is_replay = other.is_replay;
  has_doubts |= other.has_doubts;
  stop_signal = other.stop_signal;
}

std::string HuntResult::summary() const {
  std::string text = describe_effort(*this) + describe_tallies(*this);
  if (!not_judged.empty()) text += "Not judged:\n";
  for (const std::string& gap : not_judged) text += fmt::format("  - {}\n", printable(gap));
  return text;
}

std::string HuntResult::to_json() const {
  Json faults = Json::object();
  for (const auto& [fault, tally] : tallies)
    faults[fault] = {
        {"survived", tally.survived}, {"gave_up", tally.gave_up}, {"failed", tally.failed}};
  return to_text({{"trials", trials()},
                  {"findings", report::findings_json(findings)},
                  {"runs", runs},
                  {"request_kinds", request_kinds},
                  {"single_faults", {{"planned", singles_planned}, {"tried", singles_tried}}},
                  {"pairs", pairs_tried},
                  {"faults", std::move(faults)},
                  {"not_judged", not_judged},
                  {"seconds", in_seconds(wall_time)},
                  {"interrupted", stop_signal.has_value()}});
}

std::vector<report::Verdict> HuntResult::to_verdicts(const std::string& name) const {
  report::Verdict whole{
      .scenario = name, .title = "hunt", .wall_time = wall_time, .file_errors = errors};
  for (const std::string& gap : not_judged) whole.doubts.push_back("not judged: " + gap);
  if (stop_signal) whole.errors.emplace_back("the hunt was interrupted");
  std::vector verdicts{whole};
  for (const Finding& finding : findings) {
    verdicts.push_back({.scenario = name,
                        .title = fmt::format("{} {}", to_string(finding.kind), verdicts.size()),
                        .findings = {finding}});
  }
  return verdicts;
}

}  // namespace ttyplc::hunt
