#include "sim/engine/link/line.hpp"

#include <algorithm>
#include <utility>

#include "sim/engine/link/corruption.hpp"

namespace ttyplc {
namespace {

constexpr std::size_t max_bytes_in_flight = 4096;
constexpr std::size_t max_overheard = 8192;
// A host that has been silent for this many has given its exchange up.
constexpr int idle_timeouts_to_give_up = 10;
// Enough for a program to take a message and send its answer.
constexpr int max_instant_scans = 8;

}  // namespace

Line::Line(std::size_t number, Timing timing, WorldContext& context, Journal& journal)
    : number_(number),
      agenda_(context.agenda),
      timing_(timing),
      now_(context.now),
      journal_(journal) {}

void Line::add_station(Device& device) {
  note_change();
  follow_format(stations_.emplace_back(device).link().serial());
}

void Line::follow_format(const SerialFormat& format) {
  format_ = format;
  const Duration character_time = format_.character_time();
  inbound_.set_character_time(has_wire_time_ ? character_time : Duration{});
  // No request holds back a PLC that speaks first, so it would outrun a real cable.
  outbound_.set_character_time(has_wire_time_ || is_unasked_ ? character_time : Duration{});
}

void Line::drop_wire_time() {
  has_wire_time_ = false;
  follow_format(format_);
}

bool Line::has_carrier() const {
  return std::ranges::any_of(stations_,
                             [](const Station& each) { return each.cut_off_by.empty(); });
}

template <class Action>
void Line::for_each_link(Action action) {
  for (Station& station : stations_) {
    reporting_ = &station;
    action(station.link());
  }
  if (garbled_for_ != nullptr) replay_garbled();
  for (const Exchange& exchange : unclaimed_)
    journal_.record(now_, stations_.front().device().name(), exchange);
  unclaimed_.clear();
}

std::size_t Line::room() const {
  return max_bytes_in_flight -
         std::min(inbound_.size() + host_waiting_.size(), max_bytes_in_flight);
}

void Line::host_sends(std::string_view bytes, LineError line_error) {
  note_change();
  for (const char byte : bytes) {
    if (talker_ == Party::host) {
      transmit({{byte, line_error}});
    } else {
      host_waiting_.push_back({{byte, line_error}});
    }
  }
}

void Line::host_leaves() {
  note_change();
  if (talker_ == Party::scenario) {
    if (!host_waiting_.empty()) host_waiting_.back().is_hosts_last = true;
    return;
  }
  if (!is_unasked_) end_reply();
  if (inbound_.empty()) {
    hang_up();
  } else {
    inbound_.last().is_hosts_last = true;
  }
}

void Line::hurry() {
  note_change();
  const Timing usual = std::exchange(timing_, Timing::instant);
  while (!outbound_.empty()) leave_wire(std::string(1, outbound_.take()));
  end_reply();
  answer_at_once();
  while (!inbound_.empty() && !is_host_stopped()) arrive(inbound_.take());
  hand_back_when_quiet();
  timing_ = usual;
}

bool Line::is_quiet() const {
  return inbound_.empty() && outbound_.empty() &&
         std::ranges::none_of(stations_, &Station::has_request);
}

bool Line::can_lend() const {
  const auto expects_more = [](const Station& station) { return station.link().expects_more(); };
  return !is_lent_ && is_quiet() &&
         (now_ >= host_holds_until_ || std::ranges::none_of(stations_, expects_more));
}

void Line::borrow(std::string_view bytes) {
  note_change();
  is_lent_ = true;
  if (bytes.empty()) return;
  for_scenario_.clear();
  talker_ = Party::scenario;
  for (const char byte : bytes) transmit({{byte}});
  hand_back_when_quiet();
}

bool Line::owes_scenario_more() const {
  return talker_ == Party::scenario || backlog_.has_any_for(Party::scenario);
}

std::string Line::give_back() {
  is_lent_ = false;
  return std::exchange(for_scenario_, {});
}

bool Line::take_overheard(std::string_view bytes) {
  const std::size_t at = overheard_.find(bytes);
  if (at != std::string::npos) overheard_.erase(0, at + bytes.size());
  return at != std::string::npos;
}

void Line::hand_back_when_quiet() {
  if (talker_ == Party::host || !is_quiet()) return;
  talker_ = Party::host;
  for (const Inbound& inbound : std::exchange(host_waiting_, {})) transmit(inbound);
}

Agenda::Times Line::next_times() const {
  Instant traffic =
      std::min({inbound_.next_arrival(), outbound_.next_arrival(), backlog_.next_due(), idle_at_});
  Instant scan_end = never;
  for (const Station& station : stations_) {
    const Device& device = station.device();
    scan_end = std::min(scan_end, device.scan_end());
    traffic = std::min({traffic, station.next_scan_awaited(), device.next_timer()});
    if (outbound_.empty()) traffic = std::min(traffic, station.reply_time());
    if (device.controller().may_speak_first()) traffic = std::min(traffic, device.scan_end());
  }
  return {std::min(traffic, scan_end), traffic};
}

void Line::step() {
  note_change();
  for (Station& station : stations_) {
    station.step(now_);
    run_timers_of(station.device());
  }

  if (inbound_.next_arrival() <= now_ && is_host_stopped()) inbound_.pause();
  if (inbound_.next_arrival() <= now_) arrive(inbound_.take());
  if (outbound_.next_arrival() <= now_) {
    leave_wire(std::string(1, outbound_.take()));
    if (outbound_.empty()) end_reply();
  }
  for (Station& station : stations_) {
    let_speak(station);
    if (outbound_.empty() && station.reply_time() <= now_) start_reply(station);
  }
  while (backlog_.next_due() <= now_) {
    const Backlog::Piece piece = backlog_.take();
    deliver(piece.bytes, piece.party);
  }
  if (idle_at_ <= now_) {
    idle_at_ = never;
    for_each_link([&](LinkUnit& link) { link.on_idle(*this); });
  }
  hand_back_when_quiet();
}

void Line::run_timers_of(Device& device) {
  if (device.next_timer() > now_) return;
  device.run_timers();
  follow_faults();
}

/// A port takes a host's bytes long before their turn on the wire, so flow control is applied here.
bool Line::is_host_stopped() const {
  const FlowControl plea = stations_.front().link().stops_host();
  return plea != FlowControl::none && talker_ == Party::host && host_ != nullptr &&
         host_->obeys(plea);
}

void Line::transmit(const Inbound& inbound) {
  if (timing_ == Timing::real || !inbound_.empty() || is_host_stopped()) {
    inbound_.put(inbound, now_);
  } else {
    arrive(inbound);
  }
}

void Line::arrive(const Inbound& inbound) {
  const bool is_hosts = talker_ == Party::host;
  idle_at_ = now_ + (is_hosts ? host_idle_timeout_ : idle_timeout);
  host_holds_until_ = is_hosts ? now_ + (idle_timeouts_to_give_up * host_idle_timeout_) : now_;
  for_each_link([&](LinkUnit& link) { link.receive(inbound.character, *this); });
  if (timing_ == Timing::instant) answer_at_once();
  // A fault that this request has used up must not meet the next, even if no time passes.
  for (const Station& station : stations_) run_timers_of(station.device());
  if (inbound.is_hosts_last) hang_up();
}

void Line::answer_at_once() {
  for (Station& station : stations_) {
    if (!station.has_request()) continue;
    Device& device = station.device();
    if (device.is_disturbed()) device.scan_in_no_time();
    start_reply(station);
    if (look_) look_();
    for (int scans = 0; scans < max_instant_scans; ++scans) {
      device.scan_in_no_time();
      let_speak(station);
      if (!station.link().awaits_program()) break;
    }
  }
}

void Line::hang_up() {
  host_holds_until_ = now_;
  for_each_link([&](LinkUnit& link) { link.on_hang_up(*this); });
}

void Line::start_reply(Station& station) {
  Exchange exchange = station.take_exchange();
  if (talker_ == Party::host && (host_ == nullptr || !host_->is_listening())) {
    drop_reply(station, std::move(exchange), "the host closed the port before the reply");
    return;
  }
  if (!meet_faults(station, exchange)) {
    drop_reply(station, std::move(exchange), "drop-reply lost the reply");
    return;
  }
  exchange.latency = now_ - station.asked_at() + pacing_.delay;
  station.link().on_reply(ReplyStage::started);
  put_on_wire(station, exchange);
}

/// The PLC cannot tell whether anybody hears it, so its bytes take their time in any case.
void Line::let_speak(Station& station) {
  LinkUnit& link = station.link();
  if (!outbound_.empty() || !link.wants_to_speak() || !station.device().has_power()) return;
  Exchange exchange = link.speak();
  exchange.outcome = Outcome::sent;
  std::string_view loss = station.cut_off_by;
  if (loss.empty()) {
    station.device().faults().interject({.is_asked = false}, [&] {
      if (!meet_faults(station, exchange)) loss = "drop-reply lost it";
    });
  }
  if (!loss.empty()) {
    exchange.result += fmt::format("; it does not arrive: {}", loss);
    journal_.record(now_, station.device().name(), exchange);
    link.on_spoken();
    return;
  }
  if (host_ != nullptr && !host_->is_listening()) exchange.result += "; no host has the port open";
  is_unasked_ = true;
  put_on_wire(station, exchange);
}

bool Line::meet_faults(Station& station, Exchange& exchange) {
  pacing_ = {};
  ActiveFaults& faults = station.device().faults();
  if (faults.active().empty()) return true;
  const bool is_dropped = faults.strike(
      FaultKind::drop_reply, [&](const ActiveFault&) { return !exchange.reply.empty(); });
  if (!is_dropped) pacing_ = spoil_reply(exchange, faults, station.link());
  station.device().plan_timers();
  return !is_dropped;
}

void Line::put_on_wire(Station& station, const Exchange& exchange) {
  sending_ = &station;
  follow_format(station.link().serial());
  if (timing_ == Timing::real) {
    for (const char byte : exchange.reply) outbound_.put(byte, now_);
  } else if (!exchange.reply.empty()) {
    leave_wire(exchange.reply);
  }
  if (outbound_.empty()) end_reply();
  journal_.record(now_, station.device().name(), exchange);
}

void Line::leave_wire(std::string_view bytes) {
  const Party party = is_unasked_ ? Party::both : talker_;
  if (backlog_.empty() && !pacing_.holds_back()) {
    deliver(bytes, party);
    return;
  }
  for (const char byte : bytes)
    backlog_.put(byte, {now_ + pacing_.take_byte(), party, number_of(*sending_)});
}

void Line::deliver(std::string_view bytes, Party party) {
  if (party == Party::scenario && is_lent_) for_scenario_ += bytes;
  if (party == Party::both) {
    overheard_ += bytes;
    overheard_.erase(0, overheard_.size() - std::min(overheard_.size(), max_overheard));
  }
  if (party != Party::scenario && host_ != nullptr && host_->is_listening()) host_->deliver(bytes);
}

void Line::end_reply() {
  outbound_.clear();
  if (sending_ == nullptr) return;
  if (std::exchange(is_unasked_, false)) {
    sending_->link().on_spoken();
  } else {
    sending_->link().on_reply(ReplyStage::ended);
  }
  follow_format(sending_->link().serial());
  sending_ = nullptr;
}

void Line::drop_reply(Station& station, Exchange exchange, std::string_view why) {
  station.link().on_reply(ReplyStage::dropped);
  if (!exchange.reply.empty()) {
    exchange.result = exchange.outcome == Outcome::served
                          ? fmt::format("{}; the command was carried out", why)
                          : fmt::format("{}, which would have been {}", why, exchange.result);
    exchange.outcome = Outcome::silent;
    exchange.reply.clear();
  }
  journal_.record(now_, station.device().name(), exchange);
}

void Line::on_request(const ServiceTime& service_time) {
  unclaimed_.clear();
  Station& station = *reporting_;
  if (!is_replaying_) {
    station.device().request_counts().note_request(now_);
    if (intercept_request(station)) return;
  }
  station.accept(service_time, now_);
}

void Line::on_reply_dropped(std::string_view why) {
  if (reporting_->has_request()) drop_reply(*reporting_, reporting_->take_exchange(), why);
}

void Line::on_reply_cut() {
  if (sending_ == reporting_ && !is_unasked_) end_reply();
}

void Line::on_unanswered(Exchange exchange, std::optional<int> station) {
  if (!is_connected()) {
    exchange.outcome = Outcome::silent;
    exchange.result = reporting_->cut_off_by;
  }
  // Every station hears everything. The first speaks for all, unless another takes the frame.
  const bool is_its_own = is_replaying_ || station == reporting_->link().station();
  const bool has_owner = std::ranges::any_of(
      stations_, [&](const Station& each) { return each.link().station() == station; });
  if (is_its_own) {
    journal_.record(now_, reporting_->device().name(), exchange);
  } else if (!has_owner && reporting_ == stations_.data()) {
    unclaimed_.push_back(std::move(exchange));
  }
}

void Line::Inbound::serialize(Archive& archive) {
  archive("byte", character.value);
  archive("flaw", character.line_error, LineError::none, LineError::overrun);
  archive("is_hosts_last", is_hosts_last);
}

void Line::serialize(Archive& archive) {
  note_change();
  std::span stations(stations_);
  archive.list("stations", stations);
  int sender = sending_ == nullptr ? -1 : number_of(*sending_);
  archive("sender", sender, -1, number_of(stations_.back()));
  sending_ = sender < 0 ? nullptr : &stations_[static_cast<std::size_t>(sender)];
  archive("format", format_);
  follow_format(format_);
  archive("inbound", inbound_);
  archive("outbound", outbound_);
  archive.require(outbound_.empty() || sending_ != nullptr, "sender");
  archive("lull", idle_at_);

  archive("talker", talker_, Party::host, Party::scenario);
  archive("host_holds_until", host_holds_until_);
  archive.list("host_waiting", host_waiting_);
  archive("for_scenario", for_scenario_);
  archive.added("is_unasked", is_unasked_);
  archive.added("overheard", overheard_);
  archive("pacing", pacing_);
  archive("backlog", backlog_);
  if (!archive.is_loading()) return;

  is_lent_ = false;
  is_hung_up_ = has_hang_up_fault();
  for (Station& station : stations_) station.cut_off_by = what_cuts_off(station);
}

}  // namespace ttyplc
