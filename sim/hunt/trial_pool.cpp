#include "sim/hunt/trial_pool.hpp"

#include <algorithm>
#include <csignal>
#include <utility>

#include "base/user_error.hpp"
#include "sim/hunt/watched_files.hpp"
#include "sim/io/system.hpp"

namespace ttyplc::hunt {
namespace {

// Each trial takes an inotify instance, and a user has 128 by default.
constexpr std::size_t default_max_jobs = 48;
// A host that waits for a processor misses its time-outs, so some must stay free.
constexpr double processor_share = 0.65;
constexpr double max_threads_per_core = 2;
constexpr int max_errors_of_a_trial = 5;
// A trial gives its host two seconds to end, and then kills it.
constexpr Duration time_to_end = 5s;

}  // namespace

TrialPool::TrialPool(const HuntSpec& spec, const io::Signals& signals)
    : spec_(spec), signals_(signals), max_jobs_(spec.jobs.value_or(default_max_jobs)) {
  if (!WatchedFiles::can_be_copied(spec.watched_files, spec.command)) run_one_at_a_time();
}

TrialPool::~TrialPool() {
  for (const Running& running : running_) running.process.signal(SIGTERM);
  const WallTime deadline = WallClock::now() + time_to_end;
  while (!running_.empty() && WallClock::now() < deadline) {
    signals_.wait_until(deadline);
    while (signals_.take()) {
    }
    running_.remove_if([](Running& each) { return each.process.take_result().has_value(); });
  }
}

void TrialPool::add(std::vector<Job> jobs, OnDone on_done) {
  const auto batch = std::make_shared<Batch>(
      Batch{std::vector<TrialLog>(jobs.size()), jobs.size(), std::move(on_done)});
  for (std::size_t i = 0; i < jobs.size(); ++i) waiting_.push_back({std::move(jobs[i]), batch, i});
}

std::size_t TrialPool::job_limit() const {
  if (spec_.jobs || cpu_time_ <= Duration{}) return max_jobs_;
  const double by_processors =
      processor_share * io::usable_cores() * in_seconds(wall_time_) / in_seconds(cpu_time_);
  const std::size_t by_memory = io::physical_memory() / 4 / peak_memory_;
  return std::min(
      std::max<std::size_t>(std::min(static_cast<std::size_t>(by_processors), by_memory), 2),
      max_jobs_);
}

bool TrialPool::has_room() const { return waiting_.empty() && running_.size() < job_limit(); }

Duration TrialPool::usual_time() const {
  return weight_ == 0 ? Duration{} : from_seconds(in_seconds(wall_time_) / weight_);
}

void TrialPool::work(WallTime latest) {
  const auto can_start = [this] { return !waiting_.empty() && running_.size() < job_limit(); };
  if (can_start()) latest = std::min(latest, next_start_);
  signals_.wait_until(latest);
  if (can_start() && WallClock::now() >= next_start_ && !holds_back()) start_next();
  while (const auto signal = signals_.take()) {
    if (signal->number != SIGCHLD && signal->number != SIGUSR1 && signal->number != SIGUSR2)
      stop_signal_ = signal->number;
  }
  collect();
}

bool TrialPool::holds_back() {
  if (spec_.jobs || weight_ == 0 || running_.size() < 2) return false;
  // The hunt must go on however busy the computer is, so it keeps a third of a core.
  const Duration longest_pause = from_seconds(3 * in_seconds(cpu_time_) / weight_);
  const WallTime now = WallClock::now();
  if (now - last_start_ >= longest_pause || io::threads_per_core() <= max_threads_per_core)
    return false;
  next_start_ = now + 10ms;
  return true;
}

void TrialPool::start_next() {
  Waiting what = std::move(waiting_.front());
  waiting_.pop_front();
  io::ForkedJob process(
      [&] { return run_trial(spec_, what.job.trial, baseline_, what.job.limits).to_bytes(); });
  running_.push_back({std::move(what), std::move(process), WallClock::now()});
  // A host needs its processor most while it starts, so the starts are spread out.
  last_start_ = WallClock::now();
  next_start_ = last_start_ + (start_up_time_ / io::usable_cores());
}

void TrialPool::collect() {
  for (auto each = running_.begin(); each != running_.end() && !stop_signal_;) {
    const auto result = each->process.take_result();
    if (!result) {
      ++each;
      continue;
    }
    Running done = std::move(*each);
    each = running_.erase(each);
    finish(std::move(done), *result);
  }
}

void TrialPool::finish(Running done, const io::ForkedJob::Result& result) {
  TrialLog log = result.bytes ? TrialLog::from_bytes(*result.bytes) : TrialLog();
  Waiting& what = done.what;
  if (log.ending == TrialLog::Ending::error) {
    // Other trials may be using all ptys, processes or inotify instances.
    if (baseline_ == nullptr || ++what.errors == max_errors_of_a_trial)
      throw UserError("{}", log.error.empty() ? "a trial's process was killed" : log.error);
    max_jobs_ = std::max<std::size_t>(running_.size(), 1);
    next_start_ = WallClock::now() + (what.errors * 200ms);
    waiting_.push_front(std::move(what));
    return;
  }

  ++trials_done_;
  constexpr double memory_of_averages = 0.9;
  const auto blend = [&](Duration sum, Duration more) {
    return from_seconds(in_seconds(sum) * memory_of_averages) + more;
  };
  cpu_time_ = blend(cpu_time_, result.cpu_time);
  wall_time_ = blend(wall_time_, WallClock::now() - done.start);
  weight_ = (weight_ * memory_of_averages) + 1;
  peak_memory_ = std::max(peak_memory_, result.peak_memory);
  if (baseline_ == nullptr && !log.frames.empty())
    start_up_time_ = std::min(spec_.in_real(log.frames.front().time), result.cpu_time);

  what.batch->logs[what.place] = std::move(log);
  if (--what.batch->left == 0) what.batch->on_done(std::move(what.batch->logs));
}

}  // namespace ttyplc::hunt
