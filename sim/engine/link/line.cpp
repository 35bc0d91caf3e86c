#include "sim/engine/link/line.hpp"

#include <algorithm>
#include <memory>
#include <span>
#include <utility>

namespace ttyplc {
namespace {

constexpr std::size_t max_bytes_in_flight = 4096;
// A host that is silent for this many idle time-outs has given up its exchange.
constexpr int idle_timeouts_to_give_up = 10;
// Enough for a program to take a message and to send its answer.
constexpr int max_instant_scans = 8;

}  // namespace

Line::Line(Timing timing, WorldContext& context)
    : context_(context), timing_(timing), transmitter_(context.now, *this) {}

void Line::add_station(Device& device, std::size_t endpoint) {
  Medium& medium = *this;
  stations_.push_back(std::make_unique<Station>(device, endpoint, medium, context_));
  set_format(stations_.back()->endpoint().serial());
}

void Line::scale_idle_timeout(double factor) {
  host_idle_timeout_ = from_seconds(in_seconds(idle_timeout) * factor);
}

void Line::drop_wire_time() {
  has_wire_time_ = false;
  set_format(format_);
}

void Line::set_format(const SerialFormat& format) {
  format_ = format;
  const Duration character_time = format_.character_time();
  inbound_.set_character_time(has_wire_time_ ? character_time : Duration{});
  // Unsolicited messages wait for no request. Without wire time they would flood a real cable.
  transmitter_.set_character_time(has_wire_time_ || is_unsolicited_ ? character_time : Duration{});
}

void Line::on_format_changed(const Station& station) {
  if (stations_.size() == 1 && sender_ == nullptr) set_format(station.endpoint().serial());
}

int Line::index_of(const Station* station) const {
  const auto found = std::ranges::find(stations_, station, &std::unique_ptr<Station>::get);
  return found == stations_.end() ? -1 : static_cast<int>(found - stations_.begin());
}

bool Line::has_carrier() const { return std::ranges::any_of(stations_, &Station::is_connected); }

bool Line::is_quiet() const {
  return inbound_.empty() && !transmitter_.is_busy() && !has_request();
}

bool Line::has_request() const { return std::ranges::any_of(stations_, &Station::has_request); }

bool Line::is_host_waiting() const {
  return arbiter_.talker() == Party::host ? !is_quiet() : arbiter_.host_queue_size() > 0;
}

/// A port reads a host's bytes long before their turn on the wire, so flow control acts here.
bool Line::is_host_stopped() const {
  const FlowControl asked = stations_.front()->endpoint().stops_host();
  return asked != FlowControl::none && arbiter_.talker() == Party::host && host_ != nullptr &&
         host_->obeys(asked);
}

Instant Line::next_event() const {
  return std::min({inbound_.next_arrival(), transmitter_.next_event(), next_other_event()});
}

Instant Line::next_traffic() const {
  const std::size_t batch_size = transmitter_.batch_size();
  if (batch_size == 1) return next_event();
  // Hardly any reply can have ended this soon after its request, and by then the scan has ended.
  constexpr int characters_of_slack = 4;
  const Instant request_end =
      inbound_.empty()
          ? never
          : inbound_.arrival_of(batch_size) + (characters_of_slack * inbound_.character_time());
  return std::min({request_end, transmitter_.next_traffic(), next_other_event()});
}

Instant Line::next_other_event() const {
  Instant next = idle_at_;
  // A fault may have cut the scenario's exchange short.
  if (arbiter_.talker() == Party::scenario && is_quiet()) next = context_.now;
  if (!transmitter_.is_busy()) {
    for (const auto& station : stations_) next = std::min(next, station->next_output());
  }
  return next;
}

void Line::step() {
  const Instant now = context_.now;
  if (inbound_.next_arrival() <= now && is_host_stopped()) inbound_.pause();
  if (inbound_.next_arrival() <= now) arrive(inbound_.take());
  if (transmitter_.move_wire()) end_transmission();
  for (const auto& station : stations_) {
    send_unsolicited(*station);
    if (!transmitter_.is_busy() && station->is_reply_due()) send_reply(*station);
  }
  transmitter_.deliver_delayed();
  if (idle_at_ <= now) {
    idle_at_ = never;
    for (const auto& station : stations_) station->on_idle();
    record_unclaimed(true);
  }
  end_scenario_turn_if_quiet();
}

void Line::hurry() {
  if (is_answering_) return;
  note_change();
  const Timing usual = std::exchange(timing_, Timing::instant);
  transmitter_.flush();
  end_transmission();
  for (const auto& station : stations_) answer_instantly(*station);
  while (!inbound_.empty() && !is_host_stopped()) arrive(inbound_.take());
  end_scenario_turn_if_quiet();
  timing_ = usual;
}

void Line::end_run() {
  hang_up();
  for (const auto& station : stations_) station->end_run();
}

// To the PLCs.

std::size_t Line::room() const {
  const std::size_t in_flight = inbound_.size() + arbiter_.host_queue_size();
  return max_bytes_in_flight - std::min(in_flight, max_bytes_in_flight);
}

void Line::host_sends(std::string_view bytes, LineError line_error) {
  for (const char byte : bytes) {
    if (arbiter_.talker() == Party::host) {
      put_on_wire({{byte, line_error}});
    } else {
      arbiter_.host_queue().push_back({{byte, line_error}});
    }
  }
  note_change();
}

void Line::host_leaves() {
  note_change();
  if (arbiter_.talker() == Party::scenario) {
    if (arbiter_.host_queue_size() > 0) arbiter_.host_queue().back().is_hosts_last = true;
    return;
  }
  if (!is_unsolicited_) end_transmission();
  if (inbound_.empty()) {
    hang_up();
  } else {
    inbound_.last().is_hosts_last = true;
  }
}

bool Line::can_lend() const {
  return !is_answering_ && !arbiter_.is_lent() && is_quiet() &&
         (!arbiter_.is_reserved(context_.now) ||
          std::ranges::none_of(stations_, &Station::expects_more));
}

void Line::scenario_sends(std::string_view bytes) {
  note_change();
  arbiter_.begin_scenario_turn();
  for (const char byte : bytes) put_on_wire({{byte}});
  end_scenario_turn_if_quiet();
}

bool Line::owes_scenario_more() const {
  return arbiter_.talker() == Party::scenario ||
         transmitter_.delayed().has_any_for(Party::scenario);
}

void Line::end_scenario_turn_if_quiet() {
  if (arbiter_.talker() == Party::host || !is_quiet()) return;
  for (const Inbound& inbound : arbiter_.end_scenario_turn()) put_on_wire(inbound);
}

void Line::put_on_wire(const Inbound& inbound) {
  if (timing_ == Timing::real || !inbound_.empty() || is_host_stopped()) {
    inbound_.put(inbound, context_.now);
  } else {
    arrive(inbound);
  }
}

void Line::arrive(const Inbound& inbound) {
  const Instant now = context_.now;
  last_talker_ = arbiter_.talker();
  const bool is_hosts = last_talker_ == Party::host;
  idle_at_ = now + (is_hosts ? host_idle_timeout_ : idle_timeout);
  arbiter_.reserve_for_host(is_hosts ? now + (idle_timeouts_to_give_up * host_idle_timeout_) : now);

  if (is_echoing_) on_arrival({&inbound.character.value, 1}, arbiter_.talker());
  bool has_ended_frame = false;
  for (const auto& station : stations_) has_ended_frame |= station->receive(inbound.character);
  if (has_ended_frame) after_frame();
  if (inbound.is_hosts_last) hang_up();
}

void Line::after_frame() {
  record_unclaimed(false);
  if (timing_ == Timing::instant) {
    for (const auto& station : stations_) answer_instantly(*station);
  }
  // A fault that this request has used up must end before the next request, even in no time.
  for (const auto& station : stations_) station->device().run_due_timers();
}

void Line::hang_up() {
  arbiter_.reserve_for_host(context_.now);
  for (const auto& station : stations_) station->on_hang_up();
  record_unclaimed(true);
}

void Line::on_message_start(std::int64_t byte) {
  if (std::exchange(message_start_, byte) == byte) return;
  // A host may stop reading at the CR of a CR LF.
  const bool is_replying = !is_unsolicited_ && transmitter_.bytes_on_wire() > 1;
  is_overlapping_ =
      is_replying || has_replied_to_write_ || std::ranges::any_of(stations_, &Station::owes_reply);
}

void Line::on_own_frame(const Station& station, ByteRange bytes) {
  if (&station != stations_.front().get()) unclaimed_.claim(bytes);
}

void Line::on_foreign_frame(const Station& station, Unanswered frame, ByteRange bytes) {
  if (&station == stations_.front().get()) unclaimed_.add(std::move(frame), bytes);
}

const Station* Line::find_station(std::optional<int> number) const {
  const auto found = std::ranges::find_if(
      stations_, [&](const auto& each) { return each->endpoint().station() == number; });
  return found == stations_.end() ? nullptr : found->get();
}

void Line::record_unclaimed(bool is_final) {
  constexpr std::size_t max_waiting = 64;
  if (unclaimed_.size() == 0) return;
  const bool can_wait = !is_final && unclaimed_.size() < max_waiting;
  const bool is_frame_open =
      std::ranges::any_of(std::span(stations_).subspan(1), &Station::is_in_message);
  const auto may_be_claimed = [&](const Unanswered& frame) {
    return can_wait && (is_frame_open || find_station(frame.station) != nullptr);
  };
  for (Unanswered& frame : unclaimed_.take(may_be_claimed)) record_foreign(std::move(frame));
}

void Line::record_foreign(Unanswered frame) const {
  Exchange& exchange = frame.exchange;
  const Station* addressee = find_station(frame.station);
  const bool needs_reason = exchange.outcome == Outcome::silent && frame.station.has_value();
  if (needs_reason && addressee != nullptr) {
    exchange.result = "this is no request in the port's format, which is " +
                      addressee->endpoint().session().link_settings().describe();
  } else if (needs_reason) {
    std::vector<LinkSettings> all;
    all.reserve(stations_.size());
    for (const auto& each : stations_) all.push_back(each->endpoint().session().link_settings());
    if (const std::string stations = describe_stations(all); !stations.empty())
      exchange.result += ". This line has only " + stations;
  }
  (addressee != nullptr ? *addressee : *stations_.front()).record_unanswered(std::move(exchange));
}

// To the host.

/// The request is served as if it had come just before the end of the last scan. One more scan
/// follows, so that the program has reacted before the next request.
void Line::answer_instantly(Station& station) {
  if (!station.has_request()) return;
  Device& device = station.device();
  if (device.has_unscanned_change()) device.scan_instantly();
  send_reply(station);
  is_answering_ = true;
  for (int scans = 0; scans < max_instant_scans; ++scans) {
    if (context_.observer != nullptr) context_.observer->after_instant_reply();
    device.scan_instantly();
    send_unsolicited(station);
    if (!station.awaits_program()) break;
  }
  is_answering_ = false;
}

void Line::send_reply(Station& station) {
  const bool is_anyone_listening =
      arbiter_.talker() == Party::scenario || (host_ != nullptr && host_->is_listening());
  auto reply = station.take_reply(is_anyone_listening);
  if (!reply) return;
  has_replied_to_write_ =
      timing_ == Timing::instant && is_host_talking() && !reply->exchange.reply.empty();
  send(station, *reply);
}

/// The PLC cannot know whether a host is listening, so the message takes its time in any case.
void Line::send_unsolicited(Station& station) {
  if (transmitter_.is_busy()) return;
  auto message = station.take_unsolicited();
  if (!message) return;
  if (host_ != nullptr && !host_->is_listening())
    message->exchange.result += "; no host has the port open";
  send(station, *message);
}

void Line::send(Station& station, Transmission& transmission) {
  sender_ = &station;
  is_unsolicited_ = transmission.is_unsolicited;
  set_format(station.endpoint().serial());
  if (timing_ == Timing::real) {
    transmitter_.send(transmission.exchange.reply, route(), transmission.delay);
  } else {
    transmitter_.send_instantly(transmission.exchange.reply, route(), transmission.delay);
  }
  if (!transmitter_.is_busy()) end_transmission();
  station.record(transmission.exchange);
}

Transmitter::Route Line::route() const {
  return {index_of(sender_), is_unsolicited_ ? Party::both : arbiter_.talker()};
}

void Line::on_arrival(std::string_view bytes, Party party) {
  arbiter_.hear(bytes, party);
  if (party != Party::scenario && host_ != nullptr && host_->is_listening()) host_->deliver(bytes);
}

void Line::end_transmission() {
  transmitter_.stop();
  Station* sender = std::exchange(sender_, nullptr);
  if (sender == nullptr) return;
  sender->on_sent(std::exchange(is_unsolicited_, false));
  set_format(sender->endpoint().serial());
}

void Line::echo(std::string_view request) {
  if (!is_echoing_ && !is_hung_up_) on_arrival(request, arbiter_.talker());
}

void Line::stop_reply(const Station& station) {
  if (sender_ == &station && !is_unsolicited_) end_transmission();
}

/// These faults are in the host's adapter, so one station's fault acts on the whole line.
void Line::read_adapter_faults() {
  is_hung_up_ = std::ranges::any_of(stations_, &Station::has_hang_up_fault);
  is_echoing_ = !is_hung_up_ && std::ranges::any_of(stations_, &Station::echoes_all);
}

void Line::on_faults_changed() {
  note_change();
  const bool was_hung_up = is_hung_up_;
  read_adapter_faults();
  if (is_hung_up_ && !was_hung_up) {
    ++hang_ups_;
    arbiter_.host_queue().clear();
    if (arbiter_.talker() == Party::host) inbound_.clear();
  }

  for (const auto& station : stations_) {
    if (!station->update_connection(is_hung_up_)) continue;
    if (sender_ == station.get()) end_transmission();
    // Late bytes have left the PLC already, so a power loss does not stop them.
    if (station->device().has_power()) transmitter_.delayed().drop_from(index_of(station.get()));
    station->abandon_request();
  }
  record_unclaimed(false);
}

void Line::serialize(Archive& archive) {
  note_change();
  std::span stations(stations_);
  archive.list("stations", stations,
               [&](std::string_view index, const auto& station) { archive(index, *station); });
  int sender = index_of(sender_);
  archive("sender", sender, -1, static_cast<int>(stations_.size()) - 1);
  sender_ = sender < 0 ? nullptr : stations_[static_cast<std::size_t>(sender)].get();
  archive.added("is_unasked", is_unsolicited_);
  archive("format", format_);
  set_format(format_);
  archive("inbound", inbound_);
  archive("lull", idle_at_);
  arbiter_.serialize(archive);
  transmitter_.serialize(archive, route());
  archive.require(!transmitter_.is_busy() || sender_ != nullptr, "sender");
  if (!archive.is_loading()) return;

  unclaimed_ = {};
  last_talker_ = arbiter_.talker();
  read_adapter_faults();
  for (const auto& station : stations_) station->restore_connection(is_hung_up_);
}

}  // namespace ttyplc
