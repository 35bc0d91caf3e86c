#include "sim/play/drill_record.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"

namespace ttyplc {
namespace {

constexpr int full_marks = 100;
constexpr int false_alarm_penalty = 5;
constexpr int wrong_diagnosis_penalty = 15;
constexpr int no_diagnosis_penalty = 40;
constexpr int fault_left_penalty = 40;
constexpr int needless_repair_penalty = 10;
constexpr int max_time_penalty = 20;
constexpr int max_counted = 1'000'000;

}  // namespace

std::optional<Duration> DrillRecord::time_to(Instant moment) const {
  return moment == never || injected == never ? std::nullopt : std::optional(moment - injected);
}

std::vector<DrillRecord::Deduction> DrillRecord::deductions(const Drill& drill) const {
  std::vector<Deduction> all;
  const auto deduct = [&](std::string why, int points) {
    if (points > 0) all.push_back({std::move(why), points});
  };
  const auto each = [&](int count, std::string_view what, int points) {
    deduct(counted(static_cast<std::uint64_t>(count), what), std::min(count, max_counted) * points);
  };
  each(false_alarms, "false alarm", false_alarm_penalty);
  for (const std::size_t wrong : wrong_diagnoses)
    deduct("Wrong diagnosis: " + drill.diagnoses[wrong].label, wrong_diagnosis_penalty);
  each(needless_repairs, "needless repair", needless_repair_penalty);
  for (std::size_t i = 0; i < hints_taken; ++i)
    deduct(fmt::format("Hint {}", i + 1), drill.hints[i].cost);
  if (recovered == never) return all;

  if (diagnosed == never) deduct("The cause was never named", no_diagnosis_penalty);
  if (was_fault_still_active)
    deduct("The goal was reached without repairing the fault", fault_left_penalty);
  const double share_of_limit = in_seconds(recovered - begun) / in_seconds(drill.time_limit);
  deduct("Over half of the time was used",
         static_cast<int>(std::lround(max_time_penalty * ((2 * share_of_limit) - 1))));
  return all;
}

int DrillRecord::score(const Drill& drill) const {
  if (ending && recovered == never) return 0;
  int score = full_marks;
  for (const Deduction& deduction : deductions(drill)) score -= deduction.points;
  return std::max(score, 0);
}

void DrillRecord::TimelineEntry::serialize(Archive& archive) {
  archive("time", time);
  archive("topic", topic, Topic::news, Topic::drill);
  archive("text", text);
}

void DrillRecord::serialize(Archive& archive, const Drill& drill) {
  constexpr std::size_t none = 0;
  archive("trouble", fault_index, none, drill.faults.size() - 1);
  archive("begun", begun);
  archive("struck", injected);
  archive("noticed", noticed);
  archive("diagnosed", diagnosed);
  archive("recovered", recovered);
  archive("ended", ended);
  bool is_over = ending.has_value();
  Drill::Ending how = ending.value_or(Drill::Ending::passed);
  archive("is_over", is_over);
  archive("ending", how, Drill::Ending::passed, Drill::Ending::given_up);
  ending = is_over ? std::optional(how) : std::nullopt;
  archive("verdict", verdict);
  archive("has_left_fault", was_fault_still_active);
  archive("false_alarms", false_alarms);
  archive("needless_repairs", needless_repairs);
  archive("hints_taken", hints_taken, none, drill.hints.size());
  archive.list("ruled_out", wrong_diagnoses, [&](std::string_view index, std::size_t& diagnosis) {
    archive(index, diagnosis, none, drill.diagnoses.size() - 1);
  });
  archive.list("timeline", timeline);
}

}  // namespace ttyplc
