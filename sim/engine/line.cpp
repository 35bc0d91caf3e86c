#include "sim/engine/line.hpp"

#include <algorithm>

namespace ttyplc {
namespace {

constexpr std::size_t most_bytes_in_flight = 4096;

}  // namespace

Line::Line(Timing timing, const Instant& clock, Journal& journal)
    : timing_(timing), now_(clock), journal_(journal) {}

void Line::add_station(Device& device) { follow_format_of(stations_.emplace_back(device)); }

void Line::follow_format_of(const Station& station) {
  format_ = station.link().serial();
  inbound_.set_character_time(format_.character_time());
  outbound_.set_character_time(format_.character_time());
}

template <class Action>
void Line::for_each_link(Action action) {
  for (Station& station : stations_) {
    reporting_ = &station;
    action(station.link());
  }
  for (const Exchange& exchange : unclaimed_)
    journal_.record(now_, stations_.front().device().name(), exchange);
  unclaimed_.clear();
}

std::size_t Line::room() const {
  return most_bytes_in_flight - std::min(inbound_.size(), most_bytes_in_flight);
}

void Line::host_sends(std::string_view bytes, Flaw flaw) {
  for (const char byte : bytes) {
    if (timing_ == Timing::real) {
      inbound_.put({{byte, flaw}}, now_);
    } else {
      receive({byte, flaw});
    }
  }
}

void Line::host_leaves() {
  end_reply();
  if (inbound_.empty()) {
    hang_up();
  } else {
    inbound_.last().is_hosts_last = true;
  }
}

Instant Line::next_traffic() const {
  Instant next = std::min({inbound_.next_arrival(), outbound_.next_arrival(), lull_});
  for (const Station& station : stations_) {
    next = std::min(next, station.next_scan_awaited());
    if (outbound_.empty()) next = std::min(next, station.reply_time());
  }
  return next;
}

Instant Line::next_event() const {
  Instant next = next_traffic();
  for (const Station& station : stations_) next = std::min(next, station.device().scan_end());
  return next;
}

void Line::step() {
  for (Station& station : stations_) station.step(now_);

  if (inbound_.next_arrival() <= now_) {
    const Inbound arrived = inbound_.take();
    receive(arrived.character);
    if (arrived.is_hosts_last) hang_up();
  }
  if (outbound_.next_arrival() <= now_) {
    const char byte = outbound_.take();
    host_->deliver({&byte, 1});
    if (outbound_.empty()) end_reply();
  }
  for (Station& station : stations_) {
    if (outbound_.empty() && station.reply_time() <= now_) start_reply(station);
  }
  if (lull_ <= now_) {
    lull_ = never;
    for_each_link([&](LinkUnit& link) { link.on_lull(*this); });
  }
}

void Line::receive(Character character) {
  lull_ = now_ + lull_time_;
  for_each_link([&](LinkUnit& link) { link.receive(character, *this); });
  if (timing_ == Timing::real) return;
  for (Station& station : stations_) {
    if (!station.has_request()) continue;
    start_reply(station);
    station.device().scan_in_no_time(now_);
  }
}

void Line::hang_up() {
  for_each_link([&](LinkUnit& link) { link.on_hang_up(*this); });
}

void Line::start_reply(Station& station) {
  if (host_ == nullptr || !host_->is_listening()) {
    reporting_ = &station;
    on_reply_dropped("the host closed the port before the reply");
    return;
  }
  const Exchange exchange = station.take_exchange();
  sending_ = &station;
  follow_format_of(station);
  station.link().on_reply(ReplyStage::started);
  if (timing_ == Timing::real) {
    for (const char byte : exchange.reply) outbound_.put(byte, now_);
  } else if (!exchange.reply.empty()) {
    host_->deliver(exchange.reply);
  }
  if (outbound_.empty()) end_reply();
  journal_.record(now_, station.device().name(), exchange);
}

void Line::end_reply() {
  outbound_.clear();
  if (sending_ == nullptr) return;
  sending_->link().on_reply(ReplyStage::ended);
  follow_format_of(*sending_);
  sending_ = nullptr;
}

void Line::on_request(const Demand& demand) {
  unclaimed_.clear();
  reporting_->accept(demand, now_);
}

void Line::on_reply_dropped(std::string_view why) {
  if (!reporting_->has_request()) return;
  Exchange exchange = reporting_->take_exchange();
  reporting_->link().on_reply(ReplyStage::dropped);
  if (!exchange.reply.empty()) {
    exchange.result = exchange.outcome == Outcome::served
                          ? fmt::format("{}; the command was carried out", why)
                          : fmt::format("{}, which would have been {}", why, exchange.result);
    exchange.outcome = Outcome::silent;
    exchange.reply.clear();
  }
  journal_.record(now_, reporting_->device().name(), exchange);
}

void Line::on_reply_cut() {
  if (sending_ == reporting_) end_reply();
}

void Line::on_unanswered(Exchange exchange, std::optional<int> station) {
  // Every station hears everything. The first speaks for all, unless another takes the frame.
  const bool is_its_own = station == reporting_->link().station();
  const bool has_owner = std::ranges::any_of(
      stations_, [&](const Station& each) { return each.link().station() == station; });
  if (is_its_own) {
    journal_.record(now_, reporting_->device().name(), exchange);
  } else if (!has_owner && reporting_ == stations_.data()) {
    unclaimed_.push_back(std::move(exchange));
  }
}

}  // namespace ttyplc
