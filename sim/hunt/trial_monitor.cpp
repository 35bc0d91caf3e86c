#include "sim/hunt/trial_monitor.hpp"

#include <algorithm>
#include <utility>

#include "base/text.hpp"

namespace ttyplc::hunt {
namespace {

using Ending = TrialLog::Ending;

constexpr std::size_t max_frames = 20'000;
constexpr std::size_t max_printed_lines = 10'000;
constexpr std::size_t max_printed_bytes = 2U << 20U;
constexpr std::size_t max_line_bytes = 4000;
constexpr int failures_of_stuck_host = 3;

}  // namespace

void TrialMonitor::on_frame(LoggedFrame frame) {
  if (frame.is_request()) note_request(frame);
  if (log_.frames.size() < max_frames) {
    log_.frames.push_back(std::move(frame));
  } else {
    log_.has_all_frames = false;
  }
}

void TrialMonitor::note_request(const LoggedFrame& frame) {
  last_request_ = frame.time;
  if (log_.firings.empty() || baseline_ == nullptr) return;
  const std::string kind = frame.kind();
  const bool is_hit = log_.next_request(log_.firings.back().frame) == log_.frames.size();
  const bool is_after_faults = frame.time >= faults_end_ && !is_hit;
  if (frame.access().is_carried_out) {
    failing_.erase(kind);
    failing_.erase(frame.command());
    if (is_after_faults && !recovered_at_) recovered_at_ = frame.time;
  } else if (baseline_->usually_serves(frame)) {
    Failing& failing = failing_.emplace(kind, Failing{frame.time}).first->second;
    if (is_after_faults) ++failing.times_after_fault;
  }
}

void TrialMonitor::on_note(Duration time, std::size_t device, Topic topic, std::string_view text) {
  if (topic != Topic::firing && topic != Topic::fault) return;
  for (std::size_t i = 0; i < trial_.faults.size(); ++i) {
    const Injection& fault = trial_.faults[i];
    const bool has_fired =
        is_line_fault(fault.kind) ? text == fault.describe() : text == "inject " + fault.describe();
    if (fault.device != device || !has_fired) continue;
    if (std::ranges::count(log_.firings, i, &Firing::fault) == 0) {
      log_.firings.push_back({i, log_.frames.size(), time});
      faults_end_ = std::max(faults_end_, time + fault.length());
      recovered_at_.reset();
    } else if (baseline_ != nullptr && ++slowed_replies_ <= baseline_->runs()[0].frames.size()) {
      time_added_ += fault.length();
    }
  }
}

void TrialMonitor::on_output(Duration time, std::string_view bytes) {
  for (const char byte : bytes) {
    if (byte == '\n' || byte == '\r') {
      end_line(time);
    } else if (line_.size() < max_line_bytes) {
      line_ += byte;
    }
  }
}

void TrialMonitor::end_line(Duration time) {
  std::string text = std::exchange(line_, {});
  if (trim(text).empty()) return;
  bytes_printed_ += text.size();
  if (log_.output.size() < max_printed_lines && bytes_printed_ <= max_printed_bytes) {
    log_.output.push_back({time, std::move(text)});
  } else {
    log_.has_all_output = false;
  }
}

std::optional<Ending> TrialMonitor::ending_at(Duration now) const {
  if (baseline_ == nullptr)
    return now >= limits_.min_length ? std::optional(Ending::time_up) : std::nullopt;
  // On a busy computer, a host may be very slow to start.
  if (log_.frames.empty() && now < baseline_->longest_silence() + (4 * limits_.patience))
    return std::nullopt;
  const Duration silence = now - std::max(last_request_, faults_end_);
  if (silence > baseline_->longest_silence() + limits_.patience)
    return baseline_->is_endless() && log_.firings.empty() ? Ending::time_up : Ending::silent;
  if (baseline_->is_endless()) return ending_of_endless(now);
  if (now > faults_end_ + (2 * baseline_->length()) + time_added_ + limits_.patience)
    return Ending::overdue;
  return std::nullopt;
}

std::optional<Ending> TrialMonitor::ending_of_endless(Duration now) const {
  for (const auto& [kind, failing] : failing_) {
    if (failing.times_after_fault >= failures_of_stuck_host &&
        now - std::max(failing.since, faults_end_) > limits_.patience)
      return Ending::refused;
  }
  const Duration latest_end =
      std::max(faults_end_ + baseline_->length(), limits_.min_length) + (3 * limits_.patience);
  return has_settled(now) || now > latest_end ? std::optional(Ending::time_up) : std::nullopt;
}

bool TrialMonitor::has_settled(Duration now) const {
  const Duration time_to_show = (2 * baseline_->longest_period()) + limits_.moment;
  const Duration needed = std::max(limits_.min_length, baseline_->time_to_see_all() + time_to_show);
  if (trial_.faults.empty()) return now >= needed;
  if (log_.firings.empty()) return now >= std::max(needed, baseline_->length()) + limits_.patience;
  if (!recovered_at_ || !baseline_->is_polling()) return false;

  // The host may still send a failed request again.
  const bool may_retry = std::ranges::any_of(failing_, [&](const auto& each) {
    return now - std::max(each.second.since, faults_end_) <= limits_.patience;
  });
  const Duration time_lost = *recovered_at_ - log_.firings.front().time;
  return !may_retry && now >= *recovered_at_ + time_to_show && now >= needed + time_lost;
}

TrialLog TrialMonitor::finish(Duration now, Ending ending) {
  if (ending == Ending::exited) end_line(now);  // otherwise the line may be cut short
  log_.ending = ending;
  log_.length = now;
  return std::move(log_);
}

}  // namespace ttyplc::hunt
