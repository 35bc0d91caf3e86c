#pragma once

#include <algorithm>
#include <string_view>

#include "base/interface.hpp"
#include "sim/engine/link/delay_queue.hpp"
#include "sim/engine/link/wire.hpp"

namespace ttyplc {

/// The way from the PLCs to the host: first the wire, and then any delay that a fault adds.
class Transmitter {
 public:
  class Listener : public Interface {
   public:
    virtual void on_arrival(std::string_view bytes, Party party) = 0;
  };

  /// Who sends the current message, and who is to hear it.
  struct Route {
    int station = 0;
    Party party = Party::host;
  };

  /// `now` is the world's clock.
  Transmitter(const Instant& now, Listener& listener) : now_(now), listener_(listener) {}

  void set_character_time(Duration time) { wire_.set_character_time(time); }
  /// For a port that writes several bytes at once. Moving them together saves a step for each.
  void set_batch_size(std::size_t size) { batch_size_ = size; }
  [[nodiscard]] std::size_t batch_size() const { return batch_size_; }
  [[nodiscard]] bool is_busy() const { return !wire_.empty(); }
  [[nodiscard]] std::size_t bytes_on_wire() const { return wire_.size(); }
  /// Whether the next byte follows the last one without a gap.
  [[nodiscard]] bool is_streaming() const {
    return is_busy() && delayed_.empty() && !delay_.holds_back();
  }
  [[nodiscard]] Instant next_event() const { return std::min(next_move(), delayed_.next_due()); }
  /// When the port will have a batch to write, or a late byte is due.
  [[nodiscard]] Instant next_traffic() const {
    return std::min(wire_.arrival_of(is_streaming() ? batch_size_ : 1), delayed_.next_due());
  }
  [[nodiscard]] DelayQueue& delayed() { return delayed_; }
  [[nodiscard]] const DelayQueue& delayed() const { return delayed_; }

  void send(std::string_view bytes, Route route, const ReplyDelay& delay);
  /// The same, with no time on the wire.
  void send_instantly(std::string_view bytes, Route route, const ReplyDelay& delay);
  /// Takes a byte or a batch from the wire if one is due. True if that ended the message.
  bool move_wire();
  void deliver_delayed();
  /// The rest of the message leaves the wire now.
  void flush();
  /// The rest of the message is lost.
  void stop();

  /// The route is not stored, since the line can work it out.
  void serialize(Archive& archive, Route route);

 private:
  /// A scenario hears each byte at its own time, so only replies to the host move in batches.
  [[nodiscard]] Instant next_move() const {
    const bool is_batched = batch_size_ > 1 && route_.party == Party::host && is_streaming();
    return is_batched ? wire_.arrival_of(batch_size_) : wire_.next_arrival();
  }
  void take_from_wire(Instant until);
  void leave_wire(std::string_view bytes);

  const Instant& now_;
  Listener& listener_;
  Wire<char> wire_;
  std::size_t batch_size_ = 1;
  Route route_;
  ReplyDelay delay_;
  DelayQueue delayed_;
};

}  // namespace ttyplc
