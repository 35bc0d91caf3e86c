#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "base/interface.hpp"
#include "devices/api/serial.hpp"

namespace ttyplc {

class Logger;

enum class Direction : std::uint8_t { to_plc, to_host };

/// Bytes that belong together.
struct Frame {
  enum class Kind : std::uint8_t {
    message,  ///< a whole request or reply
    cut_off,  ///< the start of a message whose end cannot be found
    control,  ///< an acknowledgement, or flow control
    reset,    ///< cancels the current exchange
    stray,    ///< bytes outside any message, or a message that never ended
    ignored,  ///< harmless bytes outside any message
  };

  Kind kind = Kind::message;
  std::string bytes;
  LineError line_error = LineError::none;  ///< of any of its characters
  std::string remark;                      ///< for all but a message: what it is, in words
  std::optional<int> station;              ///< that it is addressed to, if the framer can tell
  /// A message that follows stray bytes, in a protocol where a real PLC may discard it for that.
  bool has_stray_start = false;
};

/// Cuts the bytes of one direction into frames. It keeps no time, and limits what it holds. Every
/// byte is in some frame.
class Framer : public Interface {
 public:
  class Listener : public Interface {
   public:
    virtual void on_frame(Frame frame) = 0;
    /// The first byte of a new message has arrived.
    virtual void on_message_start() {}
    /// False while a fault cuts the PLC off. Frames are still cut, so that the journal can show
    /// what was lost, but nothing in the PLC may change.
    [[nodiscard]] virtual bool is_connected() const { return true; }
  };

  virtual void push(Character character, Listener& listener) = 0;
  [[nodiscard]] virtual bool is_in_message() const = 0;
  /// No byte has come for a while. Reports an unfinished frame once; it may still be finished.
  virtual void on_idle(Listener& listener) = 0;
  /// The sender has gone. Reports an unfinished frame, and forgets it.
  virtual void on_hang_up(Listener& listener) = 0;

  // For line faults.
  /// The part of a reply that is data. Empty if it has none.
  [[nodiscard]] virtual std::string_view data_of(std::string_view reply) const { return reply; }
  /// A reply that has no such field comes back unchanged, from this and from the next.
  [[nodiscard]] virtual std::string with_wrong_checksum(std::string reply) const { return reply; }
  [[nodiscard]] virtual std::string with_station(std::string reply, int /*station*/) const {
    return reply;
  }
};

/// Empties a framer, for a PLC that resets its port. Bytes that it has not reported go to the log.
void drop_unfinished(Framer& framer, Logger& logger, std::string_view why);

}  // namespace ttyplc
