#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "sim/engine/journal.hpp"
#include "sim/engine/link/backlog.hpp"
#include "sim/engine/link/station.hpp"
#include "sim/engine/link/wire.hpp"

namespace ttyplc {

/// The far end of a line: a port, or a test.
class HostEnd : public Interface {
 public:
  [[nodiscard]] virtual bool is_listening() const = 0;
  [[nodiscard]] virtual bool obeys(FlowControl /*kind*/) const { return false; }
  virtual void deliver(std::string_view bytes) = 0;
};

/// A cable with one host at one end and one or more stations on it. The scenario may borrow it
/// between two of the host's exchanges, and each party hears only the replies to its own requests.
class Line final : private LinkUnit::Listener {
 public:
  Line(std::size_t number, Timing timing, WorldContext& context, Journal& journal);

  void add_station(Device& device);
  void connect(HostEnd& host) { host_ = &host; }
  /// With instant timing a scan follows a request at once. This is called between the two, and may
  /// only look.
  void before_instant_scan(std::function<void()> look) { look_ = std::move(look); }
  /// A host pauses in real time, however fast the world runs.
  void scale_idle_timeout(double factor) {
    host_idle_timeout_ = from_seconds(in_seconds(idle_timeout) * factor);
  }
  /// For a real cable, which takes its own time.
  void drop_wire_time();
  [[nodiscard]] bool has_carrier() const;
  [[nodiscard]] Timing timing() const { return timing_; }

  /// That of the station that answered last, or at first of the one that was added last.
  [[nodiscard]] const SerialFormat& format() const { return format_; }

  /// How many more bytes the host may send now. A real port holds a host back in the same way.
  [[nodiscard]] std::size_t room() const;
  void host_sends(std::string_view bytes, LineError line_error = LineError::none);
  /// What the host has sent still arrives. Then any half-read frame is dropped.
  void host_leaves();
  /// Whether the byte that was last delivered has another hard on its heels.
  [[nodiscard]] bool is_streaming() const {
    return !outbound_.empty() && backlog_.empty() && !pacing_.holds_back();
  }
  /// Whether no exchange is under way.
  [[nodiscard]] bool is_quiet() const;
  [[nodiscard]] bool is_host_waiting() const {
    return talker_ == Party::host ? !is_quiet() : !host_waiting_.empty();
  }
  /// Whether flow control holds the host back.
  [[nodiscard]] bool is_host_stopped() const;
  /// Finishes what is under way at once, as with instant timing, unless flow control stops it.
  void hurry();

  // The scenario's turn. What the host sends meanwhile waits.
  [[nodiscard]] bool can_lend() const;
  /// With no bytes, takes up a loan that a snapshot interrupted.
  void borrow(std::string_view bytes);
  [[nodiscard]] bool owes_scenario_more() const;
  /// Gives all that came for the scenario.
  std::string give_back();
  /// The latest of what its PLCs have sent unasked, less what take_overheard() has taken.
  [[nodiscard]] const std::string& overheard() const { return overheard_; }
  /// Takes these bytes and all before them, if they are there.
  bool take_overheard(std::string_view bytes);

  [[nodiscard]] Agenda::Times next_times() const;
  /// Does whatever is due at the clock's time.
  void step();

  /// Call after a change to a device's faults.
  void follow_faults();
  [[nodiscard]] bool is_hung_up() const { return is_hung_up_; }
  /// Counts on with each, so that one that is over by the time that anybody looks is not missed.
  [[nodiscard]] unsigned hang_ups() const { return hang_ups_; }

  void serialize(Archive& archive);

 private:
  struct Inbound {
    Character character;
    bool is_hosts_last = false;

    void serialize(Archive& archive);
  };

  // Traffic: line.cpp
  [[nodiscard]] int number_of(const Station& station) const {
    return static_cast<int>(&station - stations_.data());
  }
  /// Whatever is public and may change next_times() calls this.
  void note_change() { agenda_.note_change(number_); }
  void run_timers_of(Device& device);
  void transmit(const Inbound& inbound);
  void arrive(const Inbound& inbound);
  void answer_at_once();
  void hang_up();
  void follow_format(const SerialFormat& format);
  void start_reply(Station& station);
  void let_speak(Station& station);
  /// False if a fault loses it.
  bool meet_faults(Station& station, Exchange& exchange);
  void put_on_wire(Station& station, const Exchange& exchange);
  void leave_wire(std::string_view bytes);
  void deliver(std::string_view bytes, Party party);
  void end_reply();
  void drop_reply(Station& station, Exchange exchange, std::string_view why);

  void hand_back_when_quiet();

  /// Has each station's link unit in turn do something that it may report on.
  template <class Action>
  void for_each_link(Action action);

  [[nodiscard]] bool is_connected() const override { return reporting_->cut_off_by.empty(); }
  void on_request(const ServiceTime& service_time) override;
  void on_reply_dropped(std::string_view why) override;
  void on_reply_cut() override;
  void on_unanswered(Exchange exchange, std::optional<int> station) override;

  // Faults: line_faults.cpp
  [[nodiscard]] bool has_hang_up_fault() const;
  [[nodiscard]] std::string_view what_cuts_off(const Station& station) const;
  void cut_off(Station& station);
  /// Whether a fault keeps the request that has just come from the station.
  bool intercept_request(Station& station);
  void replay_garbled();
  void lose_request(Station& station, Exchange request, std::string_view why);

  std::size_t number_;
  Agenda& agenda_;
  Timing timing_;
  bool has_wire_time_ = true;
  const Instant& now_;
  Journal& journal_;
  HostEnd* host_ = nullptr;
  std::function<void()> look_;
  std::vector<Station> stations_;
  Station* reporting_ = nullptr;  ///< whose link unit is calling back
  Station* sending_ = nullptr;
  bool is_unasked_ = false;          ///< what that one is sending
  std::vector<Exchange> unclaimed_;  ///< what the first station could make nothing of
  SerialFormat format_;
  Wire<Inbound> inbound_;
  Wire<char> outbound_;
  // Long enough not to fall between two characters at 300 baud, and shorter than hosts' time-outs.
  static constexpr Duration idle_timeout = 200ms;
  Duration host_idle_timeout_ = idle_timeout;
  Instant idle_at_ = never;

  Party talker_ = Party::host;
  Instant host_holds_until_;  ///< if it is in the middle of something
  std::vector<Inbound> host_waiting_;
  bool is_lent_ = false;
  std::string for_scenario_;
  std::string overheard_;

  Pacing pacing_;  ///< of the reply on the wire
  Backlog backlog_;
  bool is_hung_up_ = false;
  unsigned hang_ups_ = 0;
  /// A request that noise picked, which its station is about to hear again as it really came.
  std::vector<Character> garbled_;
  Station* garbled_for_ = nullptr;
  bool is_replaying_ = false;
};

}  // namespace ttyplc
