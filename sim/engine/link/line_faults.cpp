// How faults come between a host and a station. A station that is cut off still frames what the
// host sends, and then throws it away, so that the journal can say what was lost and why.

#include <algorithm>
#include <utility>

#include "sim/engine/link/corruption.hpp"
#include "sim/engine/link/line.hpp"

namespace ttyplc {
namespace {

bool has(const Station& station, FaultKind kind) {
  return station.device().faults().find(kind) != nullptr;
}

bool always(const ActiveFault& /*fault*/) { return true; }

}  // namespace

bool Line::has_hang_up_fault() const {
  return std::ranges::any_of(stations_,
                             [](const Station& each) { return has(each, FaultKind::hang_up); });
}

std::string_view Line::what_cuts_off(const Station& station) const {
  if (is_hung_up_) return "the port has vanished";
  if (has(station, FaultKind::unplug)) return "the cable is unplugged";
  return station.device().has_power() ? "" : "the PLC has no power";
}

void Line::follow_faults() {
  note_change();
  const bool was_hung_up = std::exchange(is_hung_up_, has_hang_up_fault());
  if (is_hung_up_ && !was_hung_up) {
    ++hang_ups_;
    host_waiting_.clear();
    if (talker_ == Party::host) inbound_.clear();
  }
  for (Station& station : stations_) {
    const std::string_view before = std::exchange(station.cut_off_by, what_cuts_off(station));
    if (!station.cut_off_by.empty() && station.cut_off_by != before) cut_off(station);
    if (station.cut_off_by.empty() && !before.empty()) {
      reporting_ = &station;
      station.link().on_hang_up(*this);  // it did not really hear the start of this frame
      unclaimed_.clear();
    }
  }
}

void Line::cut_off(Station& station) {
  if (sending_ == &station) end_reply();
  if (station.device().has_power()) {
    backlog_.drop_from(number_of(station));
  } else if (auto request = station.withdraw()) {
    lose_request(station, std::move(*request), station.cut_off_by);
  }
  if (station.has_request()) drop_reply(station, station.take_exchange(), station.cut_off_by);
}

bool Line::intercept_request(Station& station) {
  ActiveFaults& faults = station.device().faults();
  LinkUnit& link = station.link();
  if (station.cut_off_by.empty() && !faults.active().empty()) {
    faults.offer(link.summary());
    if (faults.strike(FaultKind::hang_up, always) || faults.strike(FaultKind::unplug, always)) {
      station.device().plan_timers();
      follow_faults();
    }
  }
  if (!station.cut_off_by.empty()) {
    lose_request(station, link.discard(), station.cut_off_by);
    return true;
  }
  if (faults.active().empty()) return false;

  const bool is_dropped = faults.strike(FaultKind::drop_request, always);
  const bool is_garbled = !is_dropped && faults.strike(FaultKind::noise, [&](ActiveFault& noise) {
    garbled_ = through_noise(link.request(), noise, format_);
    return !garbled_.empty();
  });
  station.device().plan_timers();
  if (is_dropped) lose_request(station, link.discard(), "drop-request lost the request");
  if (is_garbled) {
    link.discard();
    garbled_for_ = &station;
  }
  return is_dropped || is_garbled;
}

void Line::replay_garbled() {
  reporting_ = std::exchange(garbled_for_, nullptr);
  is_replaying_ = true;
  for (const Character character : std::exchange(garbled_, {}))
    reporting_->link().receive(character, *this);
  is_replaying_ = false;
}

void Line::lose_request(Station& station, Exchange request, std::string_view why) {
  request.outcome = Outcome::silent;
  request.result = fmt::format("{}; the command did not run", why);
  journal_.record(now_, station.device().name(), request);
}

}  // namespace ttyplc
