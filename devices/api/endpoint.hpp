#pragma once

// A PLC's side of its ports. Nothing here does I/O or keeps time. The engine pushes bytes into a
// session's framer, gives the frames to the session, and calls serve() when the time has come.

#include <cstdint>
#include <optional>
#include <string_view>
#include <variant>

#include "base/interface.hpp"
#include "devices/api/exchange.hpp"
#include "devices/api/framer.hpp"
#include "devices/api/link_settings.hpp"
#include "devices/api/serial.hpp"

namespace ttyplc {

/// What a PLC's program sends without being asked.
class Sender : public Interface {
 public:
  [[nodiscard]] virtual bool has_message() const = 0;
  /// The message's bytes are in the result's `reply`.
  virtual Exchange take_message() = 0;
  /// Its last byte has left.
  virtual void on_sent() = 0;
  /// Whether a handshake with the program is under way. One takes several scans.
  [[nodiscard]] virtual bool awaits_program() const { return false; }
};

/// A frame that gets no reply.
struct Unanswered {
  Exchange exchange;
  std::optional<int> station;  ///< that the frame is addressed to
  bool stops_reply = false;    ///< it aborts the reply that is being sent
};

enum class ReplyStage : std::uint8_t {
  started,
  ended,
  dropped,    ///< it was lost on its way, or the request got none
  cancelled,  ///< the host spoke again first, so the PLC never sent it
};

/// One client's conversation in one protocol. It reads requests out of frames, has its CPU's
/// service carry them out, and builds the replies. It holds one request at a time.
class Session : public Interface {
 public:
  using Acceptance = std::variant<ServiceTime, Unanswered>;

  [[nodiscard]] virtual Framer& framer() = 0;
  [[nodiscard]] virtual LinkSettings link_settings() const = 0;
  /// Null if the protocol has no unsolicited messages.
  [[nodiscard]] virtual Sender* sender() { return nullptr; }
  /// Whether it is between the frames of an exchange that has several.
  [[nodiscard]] virtual bool is_in_long_exchange() const { return false; }

  /// Takes a message, whole or cut off. A ServiceTime means that it is now the waiting request.
  /// If the PLC is not connected, nothing else may change.
  virtual Acceptance accept(Frame frame, bool is_connected) = 0;
  [[nodiscard]] virtual std::string_view request() const = 0;
  [[nodiscard]] virtual RequestSummary summary() const = 0;

  // The waiting request ends in one of three ways.
  virtual Exchange serve() = 0;
  /// Answers with an error code, as failing hardware would. Nothing if the protocol has no such
  /// code, or never answers this request; the request then goes on waiting.
  virtual std::optional<Exchange> refuse(unsigned code) = 0;
  /// Forgets the request. The result has only its bytes and its meaning.
  virtual Exchange discard() = 0;

  /// For the lamps and status inputs that follow a reply.
  virtual void on_reply(ReplyStage /*stage*/) {}
  /// Call after a reply has ended. Gives a message that came during the reply, and was kept.
  virtual std::optional<Frame> take_postponed() { return std::nullopt; }
};

/// One port of a running PLC. Its settings may change, since some PLCs keep them in memory.
class Endpoint : public Interface {
 public:
  /// A serial port has one client, its line. The session changes when the protocol does, which is
  /// only between exchanges.
  [[nodiscard]] virtual Session& session() = 0;
  [[nodiscard]] virtual SerialFormat serial() const = 0;
  [[nodiscard]] virtual int station() const { return 0; }
  /// Whether the PLC's memory has put it in no-protocol mode, whatever its settings say.
  [[nodiscard]] virtual bool is_switched_to_no_protocol() const { return false; }
  /// How it is asking the host to stop sending, if it is.
  [[nodiscard]] virtual FlowControl stops_host() const { return FlowControl::none; }
  /// Whether any scan could give its sender a message.
  [[nodiscard]] virtual bool may_send_unsolicited() const { return false; }
};

}  // namespace ttyplc
