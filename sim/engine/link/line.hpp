#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "sim/engine/link/arbiter.hpp"
#include "sim/engine/link/station.hpp"
#include "sim/engine/link/transmitter.hpp"
#include "sim/engine/link/unclaimed_frames.hpp"
#include "sim/engine/link/wire.hpp"

namespace ttyplc {

/// The far end of a line: a port, or a test.
class HostEnd : public Interface {
 public:
  [[nodiscard]] virtual bool is_listening() const = 0;
  [[nodiscard]] virtual bool obeys(FlowControl /*kind*/) const { return false; }
  virtual void deliver(std::string_view bytes) = 0;
};

/// A serial cable between one host and one or more stations. Bytes take time on it, and every
/// station hears every request.
class Line final : public Scheduled, private Medium, private Transmitter::Listener {
 public:
  Line(Timing timing, WorldContext& context);

  void add_station(Device& device, std::size_t endpoint);
  void connect(HostEnd& host) { host_ = &host; }
  /// A host pauses in wall-clock time, however fast the world runs.
  void scale_idle_timeout(double factor);
  /// For a real cable, where bytes take their time already.
  void drop_wire_time();
  /// The PLCs then discard every frame that a real one may discard.
  void set_strict(bool is_strict) { is_strict_ = is_strict; }
  /// For a port that writes several bytes at once. Only the last of them counts as traffic.
  void set_batch_size(std::size_t size) { transmitter_.set_batch_size(size); }

  [[nodiscard]] Timing timing() const { return timing_; }
  /// With several stations, the format of the one that sent last.
  [[nodiscard]] const SerialFormat& format() const override { return format_; }
  [[nodiscard]] bool has_carrier() const;
  [[nodiscard]] bool is_hung_up() const { return is_hung_up_; }
  /// Counts the hang-ups, so that a port notices even one that was over at once.
  [[nodiscard]] unsigned hang_ups() const { return hang_ups_; }

  /// How many more bytes the host may send now. A real port holds a host back in the same way.
  [[nodiscard]] std::size_t room() const;
  /// How many of the host's bytes have not reached the PLCs yet.
  [[nodiscard]] std::size_t bytes_from_host() const {
    return arbiter_.talker() == Party::host ? inbound_.size() : arbiter_.host_queue_size();
  }
  /// Call before bytes that the host has written at one time. It cannot have waited between them.
  void begin_host_write() { has_replied_to_write_ = false; }
  void host_sends(std::string_view bytes, LineError line_error = LineError::none);
  /// What the host has sent still arrives. After that, any unfinished frame is dropped.
  void host_leaves();
  /// Whether the next byte follows the last delivered one without a gap.
  [[nodiscard]] bool is_streaming() const {
    return transmitter_.is_streaming() || (is_echoing_ && !inbound_.empty());
  }
  /// Whether no exchange is under way.
  [[nodiscard]] bool is_quiet() const;
  /// Whether a station has a request whose reply has not started.
  [[nodiscard]] bool has_request() const;
  [[nodiscard]] bool is_host_waiting() const;
  /// Whether flow control is holding the host back.
  [[nodiscard]] bool is_host_stopped() const;
  /// Finishes the current exchange now, as instant timing would, unless flow control stops it.
  void hurry();
  /// Puts in the journal what has arrived and is not there yet. A waiting request gets no reply.
  void end_run();

  // For a scenario's `send` and `receive`.
  [[nodiscard]] Arbiter& arbiter() { return arbiter_; }
  [[nodiscard]] bool can_lend() const;
  void scenario_sends(std::string_view bytes);
  [[nodiscard]] bool owes_scenario_more() const;

  [[nodiscard]] Instant next_event() const override;
  [[nodiscard]] Instant next_traffic() const override;
  void step() override;
  void serialize(Archive& archive);

 private:
  // Longer than a character takes at 300 baud, and shorter than hosts' time-outs.
  static constexpr Duration idle_timeout = 200ms;

  /// The next event that is not a character's arrival.
  [[nodiscard]] Instant next_other_event() const;
  /// Every public function that may change next_event() calls this.
  void note_change() { context_.agenda.note_change(*this); }
  [[nodiscard]] int index_of(const Station* station) const;
  void set_format(const SerialFormat& format);

  void put_on_wire(const Inbound& inbound);
  void arrive(const Inbound& inbound);
  void after_frame();
  void hang_up();
  void read_adapter_faults();
  [[nodiscard]] const Station* find_station(std::optional<int> number) const;
  /// `is_final` means that no station is going to claim any more.
  void record_unclaimed(bool is_final);
  void record_foreign(Unanswered frame) const;
  void end_scenario_turn_if_quiet();

  void answer_instantly(Station& station);
  void send_reply(Station& station);
  void send_unsolicited(Station& station);
  void send(Station& station, Transmission& transmission);
  [[nodiscard]] Transmitter::Route route() const;
  void end_transmission();
  void on_arrival(std::string_view bytes, Party party) override;

  [[nodiscard]] bool is_strict() const override { return is_strict_; }
  [[nodiscard]] bool is_host_talking() const override { return last_talker_ == Party::host; }
  [[nodiscard]] bool is_overlapping() const override { return is_overlapping_; }
  void on_message_start(std::int64_t byte) override;
  void on_output_pending() override { note_change(); }
  void on_format_changed(const Station& station) override;
  void on_faults_changed() override;
  void on_own_frame(const Station& station, ByteRange bytes) override;
  void on_foreign_frame(const Station& station, Unanswered frame, ByteRange bytes) override;
  void echo(std::string_view request) override;
  void stop_reply(const Station& station) override;

  WorldContext& context_;
  Timing timing_;
  bool has_wire_time_ = true;
  bool is_strict_ = false;
  bool is_answering_ = false;  ///< an instant exchange has not had its scans yet
  SerialFormat format_;
  HostEnd* host_ = nullptr;
  std::vector<std::unique_ptr<Station>> stations_;
  Arbiter arbiter_;

  Wire<Inbound> inbound_;
  Duration host_idle_timeout_ = idle_timeout;
  Instant idle_at_ = never;
  UnclaimedFrames unclaimed_;
  Party last_talker_ = Party::host;
  std::int64_t message_start_ = -1;    ///< the first byte of the latest message
  bool is_overlapping_ = false;        ///< of that message
  bool has_replied_to_write_ = false;  ///< in no time, since begin_host_write()

  Transmitter transmitter_;
  Station* sender_ = nullptr;
  bool is_unsolicited_ = false;  ///< what `sender_` is sending

  bool is_echoing_ = false;  ///< every byte, as it arrives
  bool is_hung_up_ = false;
  unsigned hang_ups_ = 0;
};

}  // namespace ttyplc
