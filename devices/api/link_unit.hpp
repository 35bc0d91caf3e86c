#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/archive.hpp"
#include "base/interface.hpp"
#include "base/time.hpp"
#include "devices/api/memory.hpp"
#include "devices/api/serial.hpp"

namespace ttyplc {

enum class Outcome : std::uint8_t {
  served,   ///< carried out, with a reply if the protocol has one for it
  refused,  ///< answered with an error code
  silent,   ///< the host hears nothing, and probably waits for something
  noted,    ///< no request: an acknowledgement or a reset
  sent,     ///< no request either: the PLC spoke first
};

/// What the host sent and what came of it, on the wire and in words.
struct Exchange {
  Outcome outcome = Outcome::silent;
  std::string request;
  std::string meaning;
  std::string reply;
  std::string result;  ///< the reply's meaning, or the reason for a refusal or a silence
  Duration latency{};  ///< from the request's end to the reply's start; set only for the journal

  void serialize(Archive& archive) {
    archive("outcome", outcome, Outcome::served, Outcome::noted);
    archive("request", request);
    archive("meaning", meaning);
    archive("reply", reply);
    archive("result", result);
  }
};

/// What a request asks for, as far as that can be told before it is carried out.
struct RequestSummary {
  std::string_view command;  ///< empty if it names none
  std::vector<Extent> touches;
  bool writes = false;
  bool is_asked = true;     ///< false for what a PLC sends by itself
  bool is_answered = true;  ///< false where a program, and not the protocol, answers
};

/// What a request needs before its reply may start.
struct ServiceTime {
  int scans = 0;       ///< ends of a scan, at the last of which it is carried out
  Duration service{};  ///< the CPU's time after that
  Duration wait{};     ///< the least time from request to reply, which overlaps the rest

  void serialize(Archive& archive) {
    archive("scans", scans, 0, 100);
    archive("service", service);
    archive("wait", wait);
  }
};

enum class ReplyStage : std::uint8_t { started, ended, dropped };

/// A PLC's serial protocol. It does no I/O and keeps no time: the engine brings it characters, and
/// calls serve() when a request's Demand has been met.
class LinkUnit : public Interface {
 public:
  class Listener : public Interface {
   public:
    /// False while nothing really reaches the unit. It still cuts frames, so that each can be
    /// explained, and must act on none.
    [[nodiscard]] virtual bool is_connected() const = 0;
    /// A request for this station is complete.
    virtual void on_request(const ServiceTime& service_time) = 0;
    /// A reply that has not started is no longer wanted.
    virtual void on_reply_dropped(std::string_view why) = 0;
    /// Nor is the rest of one that has.
    virtual void on_reply_cut() = 0;
    /// Bytes that this station will not answer. `station` is the one they name, if any.
    virtual void on_unanswered(Exchange exchange, std::optional<int> station) = 0;
  };

  // A PLC that keeps these in its memory may change them while it runs.
  [[nodiscard]] virtual int station() const = 0;
  [[nodiscard]] virtual SerialFormat serial() const = 0;

  /// Whether it has half a frame, or is between the frames of one long exchange.
  [[nodiscard]] virtual bool expects_more() const = 0;
  virtual void receive(Character character, Listener& listener) = 0;
  /// How it is asking the host to stop sending, if it is.
  [[nodiscard]] virtual FlowControl stops_host() const { return FlowControl::none; }
  /// The line has gone quiet: a chance to explain a frame that never ended.
  virtual void on_idle(Listener& listener) = 0;
  /// The host has closed its port: forget its half-read frame.
  virtual void on_hang_up(Listener& listener) = 0;

  // Of the request last announced: what it is, and its two possible ends.
  [[nodiscard]] virtual std::string_view request() const = 0;
  [[nodiscard]] virtual RequestSummary summary() const = 0;
  virtual Exchange serve() = 0;
  /// Forgets it, as if it had never come. The result has only the request and its meaning.
  virtual Exchange discard() = 0;
  /// What has become of a reply, which the unit's lamps and status inputs show.
  virtual void on_reply(ReplyStage stage) = 0;

  /// Whether it is in the middle of a handshake with the program, which takes several scans.
  [[nodiscard]] virtual bool awaits_program() const { return false; }
  // A PLC's program may have it speak first.
  [[nodiscard]] virtual bool wants_to_speak() const { return false; }
  /// What it sends goes in the result's `reply`.
  virtual Exchange speak() { return {}; }
  /// The last byte of that has left.
  virtual void on_spoken() {}

  /// Has the next request refused with this code, as failing hardware would. False if the protocol
  /// has no such code, or that request never gets a reply.
  virtual bool refuse_next(unsigned code) = 0;

  // One of its own replies, spoiled. A reply that has no such field is left as it is.
  [[nodiscard]] virtual std::string with_wrong_checksum(std::string reply) const = 0;
  [[nodiscard]] virtual std::string with_wrong_station(std::string reply) const = 0;
};

}  // namespace ttyplc
