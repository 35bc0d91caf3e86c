#include "sim/engine/link/station.hpp"

#include <algorithm>
#include <utility>

#include "base/text.hpp"

namespace ttyplc {

void Station::accept(const ServiceTime& service_time, Instant now) {
  service_time_ = service_time;
  asked_at_ = now;
  if (service_time.scans == 0) serve(now);
}

void Station::step(Instant now) {
  if (device_->scan_end() > now) return;
  device_->finish_scan();
  if (service_time_ && --service_time_->scans == 0) serve(now);
}

Exchange Station::take_exchange() {
  service_time_.reset();
  auto served = std::exchange(served_, std::nullopt);
  return served ? std::move(*served) : carry_out();
}

std::optional<Exchange> Station::withdraw() {
  if (!std::exchange(service_time_, std::nullopt)) return std::nullopt;
  return link().discard();
}

Exchange Station::carry_out() {
  const bool is_refused =
      device_->faults().strike(FaultKind::error_reply, [&](const ActiveFault& fault) {
        return link().refuse_next(
            parse_digits(upper(fault.spec.settings.get<std::string>("code")), 16).value_or(0));
      });
  RequestSummary summary = link().summary();
  Exchange exchange = link().serve();
  device_->request_counts().note_result(std::move(summary), exchange.outcome);
  device_->hold_by_hand();
  if (is_refused) {
    exchange.result += "; made up by error-reply, and the command did not run";
    device_->plan_timers();
  }
  return exchange;
}

void Station::serialize(Archive& archive) {
  archive("demand", service_time_);
  archive("asked_at", asked_at_);
  archive("served", served_);
  archive("reply_time", reply_time_);
}

void Station::serve(Instant now) {
  const ServiceTime service_time =
      std::exchange(service_time_, std::nullopt).value_or(ServiceTime{});
  served_ = carry_out();
  reply_time_ = std::max(now + service_time.service, asked_at_ + service_time.wait);
}

}  // namespace ttyplc
