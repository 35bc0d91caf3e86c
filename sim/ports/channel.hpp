#pragma once

#include <functional>
#include <string_view>

#include "sim/io/stream.hpp"
#include "sim/ports/port.hpp"

namespace ttyplc {

/// Writes to a host, and limits what is queued for a host that does not read.
class ReplyWriter {
 public:
  ReplyWriter(io::Stream& stream, Port::Listener& listener)
      : stream_(stream), listener_(listener) {}

  void write(std::string_view bytes);
  /// The next host gets its own warning.
  void reset() { has_warned_ = false; }

 private:
  io::Stream& stream_;
  Port::Listener& listener_;
  bool has_warned_ = false;
};

/// Connects a stream to a line. The stream is read only while the line has room.
class Channel {
 public:
  /// `on_end` is called once, at the end of the stream. Neither handler may destroy the channel.
  /// The stream must be destroyed together with the channel.
  Channel(io::Stream& stream, Port::Listener& listener,
          std::function<void(std::string_view)> on_bytes, io::Handler on_end);
  Channel(const Channel&) = delete;
  Channel& operator=(const Channel&) = delete;
  ~Channel() = default;

  [[nodiscard]] bool has_ended() const { return has_ended_; }
  void write(std::string_view bytes) { writer_.write(bytes); }
  void resume();
  /// Reads what has already arrived, without waiting for the loop.
  void read_remaining();

 private:
  /// Returns whether there may be more.
  bool read_some();

  io::Stream& stream_;
  Port::Listener& listener_;
  ReplyWriter writer_;
  std::function<void(std::string_view)> on_bytes_;
  io::Handler on_end_;
  bool is_waiting_ = false;
  bool has_ended_ = false;
};

}  // namespace ttyplc
