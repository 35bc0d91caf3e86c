#include "sim/engine/link/station.hpp"

#include <algorithm>
#include <utility>

#include "base/text.hpp"

namespace ttyplc {

void Station::accept(const Demand& demand, Instant now) {
  demand_ = demand;
  asked_at_ = now;
  if (demand.scans == 0) serve(now);
}

void Station::step(Instant now) {
  if (device_->scan_end() > now) return;
  device_->finish_scan();
  if (demand_ && --demand_->scans == 0) serve(now);
}

Exchange Station::take_exchange() {
  demand_.reset();
  auto served = std::exchange(served_, std::nullopt);
  return served ? std::move(*served) : carry_out();
}

std::optional<Exchange> Station::withdraw() {
  if (!std::exchange(demand_, std::nullopt)) return std::nullopt;
  return link().discard();
}

Exchange Station::carry_out() {
  const bool is_refused =
      device_->faults().strike(FaultKind::error_reply, [&](const ActiveFault& fault) {
        return link().refuse_next(
            parse_digits(upper(fault.spec.settings.get<std::string>("code")), 16).value_or(0));
      });
  Intent intent = link().intent();
  Exchange exchange = link().serve();
  device_->tally().note_result(std::move(intent), exchange.outcome);
  device_->hold_by_hand();
  if (is_refused) {
    exchange.result += "; made up by error-reply, and the command did not run";
    device_->plan_timers();
  }
  return exchange;
}

void Station::serialize(Archive& archive) {
  archive("demand", demand_);
  archive("asked_at", asked_at_);
  archive("served", served_);
  archive("reply_time", reply_time_);
}

void Station::serve(Instant now) {
  const Demand demand = std::exchange(demand_, std::nullopt).value_or(Demand{});
  served_ = carry_out();
  reply_time_ = std::max(now + demand.service, asked_at_ + demand.wait);
}

}  // namespace ttyplc
