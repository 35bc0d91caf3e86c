#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "base/interface.hpp"
#include "sim/io/loop.hpp"

namespace ttyplc::io {

/// A two-way transport for bytes: a socket, a serial port or a pty. No call blocks.
///
/// To add a transport, implement when_readable(), read(), write_some() and when_writable().
class Stream : public Interface {
 public:
  /// Calls the handler once, when read() may have something. One wait at a time.
  virtual void when_readable(Handler handler) = 0;
  /// Returns the number of bytes read, which may be 0, or nothing at the end of the stream. The
  /// buffer must not be empty.
  virtual std::optional<std::size_t> read(std::span<char> buffer) = 0;

  /// What cannot be written now is queued, and written later.
  void write(std::string_view bytes);
  [[nodiscard]] std::size_t queued_bytes() const { return queue_.size(); }
  void discard_queue() { queue_ = std::string(); }

 private:
  /// Returns the number of bytes written. After an error that is all of them, since the next
  /// read() reports the error.
  virtual std::size_t write_some(std::string_view bytes) = 0;
  virtual void when_writable(Handler handler) = 0;

  void wait_to_write();

  std::string queue_;
  bool is_waiting_to_write_ = false;
};

}  // namespace ttyplc::io
