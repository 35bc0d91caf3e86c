#include "sim/engine/link/transmitter.hpp"

namespace ttyplc {

void Transmitter::send(std::string_view bytes, Route route, const ReplyDelay& delay) {
  route_ = route;
  delay_ = delay;
  for (const char byte : bytes) wire_.put(byte, now_);
  if (is_busy()) wire_.pause(delay.lost);
}

void Transmitter::send_instantly(std::string_view bytes, Route route, const ReplyDelay& delay) {
  route_ = route;
  delay_ = delay;
  if (!bytes.empty()) leave_wire(bytes);
}

bool Transmitter::move_wire() {
  if (next_move() > now_) return false;
  take_from_wire(now_);
  return !is_busy();
}

void Transmitter::flush() { take_from_wire(never); }

void Transmitter::stop() {
  if (batch_size_ > 1) take_from_wire(now_ - 1ns);  // the start of a batch has left already
  wire_.clear();
}

void Transmitter::take_from_wire(Instant until) {
  std::string bytes;
  while (is_busy() && wire_.next_arrival() <= until) bytes += wire_.take();
  if (!bytes.empty()) leave_wire(bytes);
}

void Transmitter::leave_wire(std::string_view bytes) {
  if (delayed_.empty() && !delay_.holds_back()) {
    listener_.on_arrival(bytes, route_.party);
    return;
  }
  for (const char byte : bytes)
    delayed_.put(byte, {now_ + delay_.take_byte(), route_.party, route_.station});
}

void Transmitter::deliver_delayed() {
  while (delayed_.next_due() <= now_) {
    const DelayQueue::Piece piece = delayed_.take();
    listener_.on_arrival(piece.bytes, piece.party);
  }
}

void Transmitter::serialize(Archive& archive, Route route) {
  route_ = route;
  archive("outbound", wire_);
  archive("pacing", delay_);
  archive("backlog", delayed_);
}

}  // namespace ttyplc
