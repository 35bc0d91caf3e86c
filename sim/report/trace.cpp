#include "sim/report/trace.hpp"

#include <algorithm>
#include <utility>

#include "base/notation.hpp"
#include "base/text.hpp"
#include "sim/engine/tag_text.hpp"

namespace ttyplc::report {
namespace {

constexpr Duration poll_gap = 2s;  // a request that comes again within this is a poll
constexpr int polls_shown_in_full = 3;
constexpr Duration change_interval = 1s;
constexpr Duration hidden_counts_interval = 5s;
constexpr std::size_t max_polls_remembered = 512;
constexpr std::size_t frame_width = 36;

std::size_t hash(std::string_view text) { return std::hash<std::string_view>{}(text); }

/// Of a long frame it shows the start, which has the command, and the end, which has the checksum.
std::string frame_column(std::string_view frame) {
  constexpr std::size_t head = 40;
  constexpr std::size_t tail = 8;
  const std::string text =
      frame.size() <= head + tail + 1
          ? spell(frame)
          : spell(frame.substr(0, head)) + "…" + spell(frame.substr(frame.size() - tail));
  return fmt::format("{:{}}", text, frame_width);
}

void count(Trace::Totals& totals, Outcome outcome) {
  if (outcome == Outcome::served) ++totals.served;
  if (outcome == Outcome::refused) ++totals.refused;
  if (outcome == Outcome::silent) ++totals.silent;
  if (outcome == Outcome::sent) ++totals.sent;
}

bool has_failed(Outcome outcome) {
  return outcome == Outcome::refused || outcome == Outcome::silent;
}

std::string as_line(std::string line) {
  line.erase(line.find_last_not_of(' ') + 1);
  return line + '\n';
}

}  // namespace

bool Trace::RateLimit::take(WallTime now) {
  const WallTime refilled_at = std::max(refilled_at_, now) + interval_;
  if (refilled_at - now > burst_ * interval_) return false;
  refilled_at_ = refilled_at;
  return true;
}

void Trace::set_wall_time(WallTime now) {
  now_ = now;
  console_.flush();
  if (hidden_ == Totals{}) hidden_counts_printed_at_ = now;
  if (now - hidden_counts_printed_at_ >= hidden_counts_interval) print_hidden_counts();
}

void Trace::print_hidden_counts() {
  std::vector<std::string> parts;
  if (hidden_.served > 0) parts.push_back(fmt::format("{} more served", hidden_.served));
  if (hidden_.refused > 0) parts.push_back(fmt::format("{} more refused", hidden_.refused));
  if (hidden_.silent > 0) parts.push_back(fmt::format("{} more unanswered", hidden_.silent));
  if (hidden_.sent > 0) parts.push_back(fmt::format("{} more sent unasked", hidden_.sent));
  if (hidden_.notices > 0) parts.push_back(counted(hidden_.notices, "more notice"));
  if (!parts.empty()) {
    console_.print(
        console_.styled(Style::faint, fmt::format("{:9}  … not shown: {}", "", join(parts, ", "))) +
        '\n');
  }
  hidden_ = {};
  hidden_counts_printed_at_ = now_;
  std::erase_if(polls_, [&](const auto& poll) { return now_ - poll.second.last_seen > poll_gap; });
}

void Trace::record(Instant time, const PortName& port, const Exchange& exchange) {
  count(totals_, exchange.outcome);
  if (should_show(port, exchange)) {
    print(time, port, exchange);
  } else {
    count(hidden_, exchange.outcome);
  }
}

void Trace::record(Instant time, std::string_view device, Topic topic, std::string_view text) {
  ++totals_.notices;
  const auto show = [&](RateLimit& limit, Style style, char mark) {
    if (limit.take(now_)) {
      console_.print(heading(time, device) +
                     console_.styled(style, fmt::format("{} {}", mark, printable(text))) + '\n');
    } else {
      ++hidden_.notices;
    }
  };
  switch (topic) {
    case Topic::news: show(news_, Style::cyan, '*'); break;
    case Topic::finding:
      // The port's own warning has just said that one.
      if (!text.starts_with("wrong-settings")) show(alarms_, Style::yellow, '!');
      break;
    case Topic::warning: show(warnings_, Style::yellow, '!'); break;
    case Topic::alarm: show(alarms_, Style::red, '!'); break;
    case Topic::action:
    case Topic::drill:
    case Topic::fault: show(actions_, Style::magenta, '+'); break;
    // The frame's own line shows a fault that fires, and the verdict shows a failure.
    case Topic::routine:
    case Topic::handshake:
    case Topic::firing:
    case Topic::failure: break;
  }
}

bool Trace::should_show(const PortName& port, const Exchange& exchange) {
  auto key = static_cast<std::size_t>(exchange.outcome);
  for (const std::string_view part : {port.device, port.port, std::string_view(exchange.request)})
    key = (key * 31) + hash(part);
  Poll poll{.last_seen = now_};
  if (const auto known = polls_.find(key); known != polls_.end()) {
    if (now_ - std::exchange(known->second.last_seen, now_) <= poll_gap) poll = known->second;
  }

  const bool has_changed =
      now_ - poll.last_shown >= change_interval && hash(exchange.reply) != poll.reply_shown;
  if (poll.times_shown >= polls_shown_in_full && !has_changed) return false;
  if (!(has_failed(exchange.outcome) ? failures_ : traffic_).take(now_)) return false;

  if (polls_.size() >= max_polls_remembered) polls_.clear();
  polls_[key] = {now_, now_, hash(exchange.reply),
                 std::min(poll.times_shown + 1, polls_shown_in_full)};
  return true;
}

std::string Trace::heading(Instant time, std::string_view name) const {
  return console_.styled(
      Style::faint,
      fmt::format("{:9.3f}  {:{}}  ", in_seconds(time.time_since_epoch()), name, name_width_));
}

void Trace::print(Instant time, const PortName& port, const Exchange& exchange) {
  const std::string name = port.label();
  if (exchange.outcome == Outcome::sent) {
    console_.print(as_line(fmt::format("{}< {}  {}", heading(time, name),
                                       frame_column(exchange.reply), printable(exchange.result))));
    return;
  }
  std::string lines =
      as_line(fmt::format("{}> {}  {}", heading(time, name), frame_column(exchange.request),
                          printable(meaning_with_tags(port, exchange))));
  if (exchange.outcome != Outcome::noted) {
    const std::string answer = exchange.reply.empty()
                                   ? fmt::format("  {:{}}", "(no reply)", frame_width)
                                   : "< " + frame_column(exchange.reply);
    lines += as_line(
        fmt::format("{:{}}{}  {}", "", 9 + 2 + name_width_ + 2, answer,
                    console_.styled(has_failed(exchange.outcome) ? Style::yellow : Style::plain,
                                    printable(exchange.result))));
  }
  console_.print(lines);
}

}  // namespace ttyplc::report
