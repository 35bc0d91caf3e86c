#include "sim/play/drill_record.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"

namespace ttyplc {
namespace {

constexpr int full_marks = 100;
constexpr int for_false_alarm = 5;
constexpr int for_wrong_diagnosis = 15;
constexpr int for_no_diagnosis = 40;
constexpr int for_fault_left = 40;
constexpr int for_needless_repair = 10;
constexpr int for_all_the_time = 20;
constexpr int max_counted = 1'000'000;

}  // namespace

std::optional<Duration> DrillRecord::time_to(Instant moment) const {
  return moment == never || struck == never ? std::nullopt : std::optional(moment - struck);
}

std::vector<DrillRecord::Deduction> DrillRecord::deductions(const Drill& drill) const {
  std::vector<Deduction> all;
  const auto deduct = [&](std::string why, int points) {
    if (points > 0) all.push_back({std::move(why), points});
  };
  const auto each = [&](int count, std::string_view what, int points) {
    deduct(counted(static_cast<std::uint64_t>(count), what), std::min(count, max_counted) * points);
  };
  each(false_alarms, "false alarm", for_false_alarm);
  for (const std::size_t wrong : ruled_out)
    deduct("Wrong diagnosis: " + drill.diagnoses[wrong].label, for_wrong_diagnosis);
  each(needless_repairs, "needless repair", for_needless_repair);
  for (std::size_t i = 0; i < hints_taken; ++i)
    deduct(fmt::format("Hint {}", i + 1), drill.hints[i].cost);
  if (recovered == never) return all;

  if (diagnosed == never) deduct("The cause was never named", for_no_diagnosis);
  if (has_left_fault) deduct("The fault was worked round, and is still there", for_fault_left);
  const double share_of_limit = in_seconds(recovered - begun) / in_seconds(drill.time_limit);
  deduct("Over half of the time was used",
         static_cast<int>(std::lround(for_all_the_time * ((2 * share_of_limit) - 1))));
  return all;
}

int DrillRecord::score(const Drill& drill) const {
  if (ending && recovered == never) return 0;
  int score = full_marks;
  for (const Deduction& deduction : deductions(drill)) score -= deduction.points;
  return std::max(score, 0);
}

void DrillRecord::Moment::serialize(Archive& archive) {
  archive("time", time);
  archive("topic", topic, Topic::news, Topic::drill);
  archive("text", text);
}

void DrillRecord::serialize(Archive& archive, const Drill& drill) {
  constexpr std::size_t none = 0;
  archive("trouble", trouble, none, drill.troubles.size() - 1);
  archive("begun", begun);
  archive("struck", struck);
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
  archive("has_left_fault", has_left_fault);
  archive("false_alarms", false_alarms);
  archive("needless_repairs", needless_repairs);
  archive("hints_taken", hints_taken, none, drill.hints.size());
  archive.list("ruled_out", ruled_out, [&](std::string_view index, std::size_t& diagnosis) {
    archive(index, diagnosis, none, drill.diagnoses.size() - 1);
  });
  archive.list("timeline", timeline);
}

}  // namespace ttyplc
