#include "sim/hunt/first_runs.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

#include "base/text.hpp"
#include "base/user_error.hpp"
#include "sim/hunt/watched_files.hpp"
#include "sim/hunt/wording.hpp"
#include "sim/play/failure.hpp"

namespace ttyplc::hunt {
namespace {

// With no --duration, a host counts as endless if it runs for this share of the budget.
constexpr int share_of_budget = 4;

/// Empty if a signal has asked this process to stop.
std::vector<TrialLog> run_twice(const HuntSpec& spec, TrialPool& pool, Progress& progress,
                                bool is_one_at_a_time) {
  const Duration length = spec.duration.value_or(
      spec.in_virtual(spec.budget / share_of_budget / (is_one_at_a_time ? 2 : 1)));
  const TrialPool::Job job{.limits = {.min_length = length}};
  std::vector<TrialLog> logs;
  pool.add({job, job}, [&](std::vector<TrialLog> done) { logs = std::move(done); });
  const WallTime start = WallClock::now();
  while (logs.empty() && !pool.stop_signal()) {
    const Duration waited = WallClock::now() - start;
    progress.on_status(
        fmt::format("{:.0f} s: running the host with no fault{}", in_seconds(waited),
                    waited > 3s && !spec.duration ? ". If it never ends, give --duration" : ""));
    pool.work(WallClock::now() + 200ms);
  }
  return logs;
}

std::string describe_run(const TrialLog& log, const WorldSpec& world) {
  constexpr std::size_t max_lines = 8;
  constexpr std::size_t max_frames = 3;
  std::string text;
  for (const PrintedLine& line : std::span(log.output).last(std::min(log.output.size(), max_lines)))
    text += "\n  | " + printable(shortened(line.text));
  if (!log.frames.empty()) text += "\n  The last frames:\n";
  for (const LoggedFrame& frame :
       std::span(log.frames).last(std::min(log.frames.size(), max_frames)))
    text += describe_frame(frame.to_record(world));
  for (const LoggedFinding& each : log.findings) text += "  " + each.finding.headline() + '\n';
  return text.substr(0, text.find_last_not_of('\n') + 1);
}

void check_run(const TrialLog& log, const WorldSpec& world) {
  if (log.has_failed()) {
    throw UserError("the host already fails with no fault: {}{}",
                    log.broken_rule.empty() ? fmt::format("it ends with status {}", log.status)
                                            : printable(log.broken_rule),
                    describe_run(log, world));
  }
  const auto is_traffic = [](const LoggedFrame& frame) { return frame.exchange.is_from_host; };
  if (std::ranges::none_of(log.frames, is_traffic)) {
    throw UserError("the host has sent nothing. Give it its port with {{port}} or TTYPLC_PORT{}",
                    describe_run(log, world));
  }
}

}  // namespace

std::optional<Baseline> learn_baseline(const HuntSpec& spec, const WorldSpec& world,
                                       TrialPool& pool, Progress& progress) {
  const bool shares_files = !WatchedFiles::can_be_copied(spec.watched_files, spec.command);
  if (shares_files) {
    progress.on_news(
        "the command does not name the watched file, so trials must take turns. The file is put "
        "back as it was after each one: no other program may write to it meanwhile");
  }
  std::vector<TrialLog> logs = run_twice(spec, pool, progress, shares_files || spec.jobs == 1U);
  if (std::ranges::count_if(logs, &TrialLog::has_failed) == 1 && !shares_files && spec.jobs != 1U) {
    progress.on_news(
        "of two copies of the host, one has failed. They may share a file or a socket, "
        "so trials will take turns");
    pool.run_one_at_a_time();
    logs = run_twice(spec, pool, progress, true);
  }
  if (logs.empty()) return std::nullopt;
  for (const TrialLog& log : logs) check_run(log, world);
  return std::optional<Baseline>(std::in_place, world, std::move(logs[0]), std::move(logs[1]));
}

std::vector<Finding> review_findings(const Baseline& baseline) {
  const auto& [first, second] = baseline.runs();
  std::vector<Finding> findings;
  for (const auto& [finding, frames] : first.findings) {
    // One run may have met a busy computer.
    const bool is_repeated = std::ranges::any_of(
        second.findings,
        [kind = finding.kind](const auto& other) { return other.finding.kind == kind; });
    if (!is_repeated) continue;
    findings.push_back(finding);
    for (const LoggedFrame& frame : first.frames) {
      if (std::ranges::count(frames, frame.number) > 0)
        findings.back().frames.push_back(frame.to_record(baseline.world()));
    }
  }
  return findings;
}

}  // namespace ttyplc::hunt
