#pragma once

#include <memory>
#include <string>

#include "devices/api/serial.hpp"
#include "sim/io/stream.hpp"

namespace ttyplc::io {

class SerialPort : public Stream {
 public:
  /// Who opens the port. The simulator locks it against other programs, and reads it with damaged
  /// characters marked (PARMRK). A host reads them as NUL.
  enum class User : char { simulator, host };

  /// Waits until all that was written has left. Throws UserError if the port refuses the format.
  virtual void set_format(const SerialFormat& format) = 0;
  /// Whether any byte that was written is still in a queue. The chip's own FIFO does not count.
  [[nodiscard]] virtual bool is_sending() = 0;
};

/// Opens a serial device or a pty in raw mode, and discards its old input. Throws UserError.
std::unique_ptr<SerialPort> open_serial_port(Loop& loop, const std::string& path,
                                             const SerialFormat& format, SerialPort::User user);

}  // namespace ttyplc::io
