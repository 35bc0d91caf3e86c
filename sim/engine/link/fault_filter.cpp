#include "sim/engine/link/fault_filter.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "base/text.hpp"
#include "sim/engine/link/corruption.hpp"

namespace ttyplc {
namespace {

/// In the order in which they act.
constexpr std::array reply_faults{
    FaultKind::wrong_station, FaultKind::corrupt, FaultKind::bad_checksum, FaultKind::truncate,
    FaultKind::duplicate,     FaultKind::garbage, FaultKind::noise,        FaultKind::turnaround,
    FaultKind::delay,         FaultKind::split};

}  // namespace

bool FaultFilter::fire(FaultChannel channel, FaultKind kind,
                       const std::function<bool(ActiveFault&)>& effect) {
  const bool has_fired = faults_.fire(channel, kind, effect);
  has_fired_ |= has_fired;
  return has_fired;
}

bool FaultFilter::fires(FaultKind kind) {
  return fire(channel_, kind, [](const ActiveFault&) { return true; });
}

void FaultFilter::on_request(const RequestSummary& summary) {
  faults_.offer(channel_, summary);
  if (!fires(FaultKind::hang_up)) fires(FaultKind::unplug);
}

bool FaultFilter::echoes_all() const {
  return std::ranges::any_of(faults_.active(), [&](const ActiveFault& fault) {
    const FaultSpec& spec = fault.spec;
    return spec.kind == FaultKind::echo && spec.acts_on(channel_.endpoint) &&
           !spec.picks_requests();
  });
}

bool FaultFilter::echoes_request() { return fires(FaultKind::echo); }

bool FaultFilter::drops_request() { return fires(FaultKind::drop_request); }

std::vector<Character> FaultFilter::add_noise(std::string_view request,
                                              const SerialFormat& format) {
  std::vector<Character> received;
  fire(channel_, FaultKind::noise, [&](ActiveFault& noise) {
    received = through_noise(request, noise, format);
    return !received.empty();
  });
  return received;
}

std::optional<Exchange> FaultFilter::refuse(Session& session) {
  std::optional<Exchange> refusal;
  fire(channel_, FaultKind::error_reply, [&](const ActiveFault& fault) {
    const std::string code = upper(fault.spec.settings.get<std::string>("code"));
    refusal = session.refuse(parse_digits(code, 16).value_or(0));
    return refusal.has_value();
  });
  if (refusal) refusal->result += "; made up by error-reply, and the command did not run";
  return refusal;
}

std::optional<ReplyDelay> FaultFilter::filter_reply(Exchange& exchange, Endpoint& from,
                                                    Duration pause) {
  return filter(channel_, exchange, from, pause);
}

std::optional<ReplyDelay> FaultFilter::filter_unsolicited(Exchange& exchange, Endpoint& from,
                                                          Duration pause) {
  const FaultChannel channel{channel_.endpoint, true};
  faults_.offer(channel, {});
  return filter(channel, exchange, from, pause);
}

std::optional<ReplyDelay> FaultFilter::filter(FaultChannel channel, Exchange& exchange,
                                              Endpoint& from, Duration pause) {
  ReplyDelay delay;
  if (is_empty() || exchange.reply.empty()) return delay;
  if (fire(channel, FaultKind::drop_reply, [](const ActiveFault&) { return true; }))
    return std::nullopt;

  for (const FaultKind kind : reply_faults) {
    fire(channel, kind, [&](ActiveFault& fault) {
      const std::string done =
          exchange.reply.empty() ? "" : corrupt_reply(exchange.reply, delay, fault, from, pause);
      if (!done.empty()) exchange.result += "; " + done;
      return !done.empty();
    });
  }
  return delay;
}

}  // namespace ttyplc
