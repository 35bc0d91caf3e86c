#pragma once

#include <string_view>
#include <vector>

#include "sim/engine/journal.hpp"
#include "sim/engine/station.hpp"
#include "sim/engine/wire.hpp"

namespace ttyplc {

/// The far end of a line: a port, or a test.
class HostEnd : public Interface {
 public:
  [[nodiscard]] virtual bool is_listening() const = 0;
  virtual void deliver(std::string_view bytes) = 0;
};

/// A cable with one host at one end and one or more stations on it.
class Line final : private LinkUnit::Listener {
 public:
  /// `clock` is the world's.
  Line(Timing timing, const Instant& clock, Journal& journal);

  void add_station(Device& device);
  void connect(HostEnd& host) { host_ = &host; }
  void stretch_lull(double factor) { lull_time_ = from_seconds(in_seconds(lull_time_) * factor); }
  [[nodiscard]] Timing timing() const { return timing_; }

  /// That of the station that answered last, or at first of the one that was added last.
  [[nodiscard]] const SerialFormat& format() const { return format_; }

  /// How many more bytes the host may send now. A real port holds a host back in the same way.
  [[nodiscard]] std::size_t room() const;
  void host_sends(std::string_view bytes, Flaw flaw = Flaw::none);
  /// What the host has sent still arrives. Then any half-read frame is dropped.
  void host_leaves();

  /// When something next happens that a host waits for, or that has to be explained.
  [[nodiscard]] Instant next_traffic() const;
  /// The same, or the end of any scan.
  [[nodiscard]] Instant next_event() const;
  /// Does whatever is due at the clock's time.
  void step();

 private:
  struct Inbound {
    Character character;
    bool is_hosts_last = false;
  };

  void receive(Character character);
  void hang_up();
  void follow_format_of(const Station& station);
  void start_reply(Station& station);
  void end_reply();

  /// Has each station's link unit in turn do something that it may report on.
  template <class Action>
  void for_each_link(Action action);

  void on_request(const Demand& demand) override;
  void on_reply_dropped(std::string_view why) override;
  void on_reply_cut() override;
  void on_unanswered(Exchange exchange, std::optional<int> station) override;

  Timing timing_;
  const Instant& now_;
  Journal& journal_;
  HostEnd* host_ = nullptr;
  std::vector<Station> stations_;
  Station* reporting_ = nullptr;  ///< whose link unit is calling back
  Station* sending_ = nullptr;
  std::vector<Exchange> unclaimed_;  ///< what the first station could make nothing of
  SerialFormat format_;
  Wire<Inbound> inbound_;
  Wire<char> outbound_;
  // Long enough not to fall between two characters at 300 baud, and shorter than hosts' time-outs.
  Duration lull_time_ = 200ms;
  Instant lull_ = never;
};

}  // namespace ttyplc
