#include "sim/engine/station.hpp"

#include <algorithm>
#include <utility>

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
  return served ? std::move(*served) : link().serve();
}

void Station::serve(Instant now) {
  const Demand demand = std::exchange(demand_, std::nullopt).value_or(Demand{});
  served_ = link().serve();
  reply_time_ = std::max(now + demand.service, asked_at_ + demand.wait);
}

}  // namespace ttyplc
