#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "sim/engine/device.hpp"
#include "sim/engine/link/fault_filter.hpp"
#include "sim/engine/link/unclaimed_frames.hpp"

namespace ttyplc {

class Station;

/// What carries bytes between a station and its client.
class Medium : public Interface {
 public:
  [[nodiscard]] virtual const SerialFormat& format() const = 0;
  /// Whether a frame that a real PLC may discard is discarded, or is served with a warning.
  [[nodiscard]] virtual bool is_strict() const = 0;

  /// Whether the latest bytes came from the host, and not from the scenario.
  [[nodiscard]] virtual bool is_host_talking() const = 0;
  /// Whether the latest message began while a reply was on its way.
  [[nodiscard]] virtual bool is_overlapping() const = 0;

  /// A message begins with this byte of the stream. Every station may report it.
  virtual void on_message_start(std::int64_t byte) = 0;
  /// The station has something to send, now or later.
  virtual void on_output_pending() = 0;
  virtual void on_format_changed(const Station& station) = 0;
  virtual void on_faults_changed() = 0;
  /// These bytes are for the station, which will put them in the journal.
  virtual void on_own_frame(const Station& station, ByteRange bytes) = 0;
  /// These bytes are not for the station.
  virtual void on_foreign_frame(const Station& station, Unanswered frame, ByteRange bytes) = 0;
  /// Gives the host its own request back.
  virtual void echo(std::string_view request) = 0;
  /// The host has aborted the station's reply.
  virtual void stop_reply(const Station& station) = 0;
};

/// Bytes that a station wants to send, after the faults have acted on them.
struct Transmission {
  Exchange exchange;
  ReplyDelay delay;
  bool is_unsolicited = false;
};

/// One port of a PLC on its medium. It takes one request at a time through the framer, the fault
/// filter and the session, and holds it until the reply is due.
class Station final : private Device::Link, private Framer::Listener {
 public:
  Station(Device& device, std::size_t endpoint, Medium& medium, WorldContext& context);

  [[nodiscard]] Device& device() const { return device_; }
  [[nodiscard]] Endpoint& endpoint() const { return endpoint_; }

  // From the host.
  /// True if the character has ended a frame, or a request that was waiting.
  bool receive(Character character) {
    has_ended_frame_ = false;
    endpoint_.session().framer().push(character, *this);
    if (!garbled_.empty()) reframe();
    ++bytes_received_;
    return has_ended_frame_;
  }
  void on_idle() { endpoint_.session().framer().on_idle(*this); }
  void on_hang_up() { endpoint_.session().framer().on_hang_up(*this); }
  [[nodiscard]] bool is_in_message() const { return endpoint_.session().framer().is_in_message(); }
  /// Whether it has part of a frame, or is between the frames of a long exchange.
  [[nodiscard]] bool expects_more() const;

  // To the host.
  [[nodiscard]] bool has_request() const { return service_time_ || served_; }
  [[nodiscard]] bool owes_reply() const {
    return service_time_ || (served_ && !served_->reply.empty());
  }
  /// When it next wants to send. A reply that still waits for a scan has no time yet.
  [[nodiscard]] Instant next_output() const;
  [[nodiscard]] bool is_reply_due() const { return served_ && reply_time_ <= context_.now; }
  /// Ends the request, and carries it out if that has not happened yet. Nothing if the reply is
  /// lost.
  std::optional<Transmission> take_reply(bool is_anyone_listening);
  /// Nothing if the program has no message, or if the message is lost.
  std::optional<Transmission> take_unsolicited();
  void on_sent(bool was_unsolicited);
  [[nodiscard]] bool awaits_program() const override;
  /// Adds who sent the frame, and whether a fault was at work, and puts it in the journal.
  void record(Exchange& exchange) const;
  /// The same for a frame that gets no reply. It adds the host's protocol, if that is another.
  void record_unanswered(Exchange exchange) const;

  [[nodiscard]] bool has_hang_up_fault() const { return filter_.has(FaultKind::hang_up); }
  [[nodiscard]] bool echoes_all() const { return filter_.echoes_all(); }
  [[nodiscard]] bool is_connected() const override { return cut_cause_.empty(); }
  /// Finds out whether the station is cut off. True if it is, and for a new reason.
  bool update_connection(bool has_port_vanished);
  /// Gives up the request, because the station has just been cut off.
  void abandon_request();
  /// Gives up the request, and does not carry it out if that has not happened yet.
  void end_run();

  void serialize(Archive& archive);
  /// Call after loading. Unlike update_connection(), it has no effects.
  void restore_connection(bool has_port_vanished) { cut_cause_ = find_cut(has_port_vanished); }

 private:
  void reframe();
  void on_message_start() override;
  void on_frame(Frame frame) override;
  /// False if the frame is discarded.
  bool tolerates_stray_start(const Frame& frame);
  void offer(Frame frame);
  void take_request(const ServiceTime& service_time);
  /// False if a fault keeps the request from the PLC.
  bool passes_filter(Session& session);
  void report(Unanswered unanswered, bool is_garbled = false);

  void on_scan_end(ScanKind kind) override;
  [[nodiscard]] bool awaits_scan() const override { return service_time_ || may_send_; }
  void on_faults_changed() override { medium_.on_faults_changed(); }
  void before_power_on() override { on_hang_up(); }

  void serve();
  Exchange carry_out();
  Exchange finish_request();
  [[nodiscard]] Duration pause_before_reply() const;
  void lose_request(std::string_view why);
  void lose_reply(Exchange exchange, std::string_view why, ReplyStage stage = ReplyStage::dropped);
  [[nodiscard]] bool has_unsolicited() const;
  [[nodiscard]] std::string_view find_cut(bool has_port_vanished) const;

  Device& device_;
  Endpoint& endpoint_;
  Medium& medium_;
  WorldContext& context_;
  PortName name_;
  FaultFilter filter_;

  // The endpoint's answers, as they were at the end of the last scan.
  SerialFormat format_;
  bool may_send_;

  std::string_view cut_cause_;  ///< why nothing passes between it and the host; empty if all does
  std::vector<Character> garbled_;  ///< a request that noise has damaged, to be framed again
  bool is_reframing_ = false;
  bool holds_garbled_ = false;  ///< the framer may still have the end of that request
  bool has_ended_frame_ = false;
  std::int64_t bytes_received_ = 0;  ///< not counting the one that the framer is being given
  ByteRange frame_bytes_;            ///< of the latest frame

  std::optional<ServiceTime> service_time_;  ///< of a request that has not been carried out yet
  Instant asked_at_;
  bool is_overlapping_ = false;     ///< of the request
  std::optional<Exchange> served_;  ///< a request that has, and whose reply waits for its time
  Instant reply_time_;
};

}  // namespace ttyplc
