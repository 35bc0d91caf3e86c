#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/interface.hpp"
#include "base/result.hpp"
#include "devices/api/frame_fields.hpp"
#include "devices/api/framer.hpp"
#include "devices/api/settings.hpp"

namespace ttyplc {

/// The host's end of a cable.
class Cable : public Interface {
 public:
  virtual void send(std::string_view bytes) = 0;
  /// For a request whose reply may be the same bytes, which then must not be skipped as an echo.
  virtual void send_expecting_copy(std::string_view bytes) = 0;
  /// The next byte, or nothing if none comes in time. The echo of what was sent is skipped.
  virtual std::optional<char> receive() = 0;
};

/// What a host received while it waited for one frame.
struct Received {
  std::string bytes;      ///< with any stray bytes before the frame
  bool is_whole = false;  ///< false if the cable fell silent first, or the frame had no end
};

/// Reads until the framer finds a frame's end.
Received receive_frame(Cable& cable, Framer& framer);

/// How a host must be set up to reach a port.
struct HostAdvice {
  std::string summary;               ///< "format 4, sum check on, station 00"
  std::vector<std::string> options;  ///< the same for `ttyplc host`, where it is not the default
  std::string sample_frame;          ///< a harmless read, as people type it
  bool can_read = true;              ///< whether the protocol has commands that read memory
};

/// For a port whose bytes go to the PLC's program.
HostAdvice no_protocol_advice();

/// Everything about a protocol that needs no PLC: its framers, its dissector, and the host's side,
/// which `ttyplc host` uses. `settings` are those of a port.
class Protocol : public Interface {
 public:
  using Values = std::vector<std::uint16_t>;

  /// What was read or written, up to any failure.
  struct Progress {
    Values values;
    std::string failure;
  };

  /// Consecutive words, or consecutive bits that have addresses of their own.
  struct Cells {
    bool are_bits = false;
    std::function<std::string(unsigned offset, std::optional<unsigned> bit)> name;
    std::function<Progress(Cable&)> read;
    std::function<Progress(Cable&, const Values&)> write;
  };

  /// The answer to a frame that the user typed.
  struct Response {
    std::vector<std::string> frames;
    std::string failure;
  };
  using Sending = std::function<Response(Cable&)>;

  [[nodiscard]] virtual std::string_view name() const = 0;
  [[nodiscard]] virtual std::vector<std::string> command_names() const = 0;
  /// As they appear on the wire.
  [[nodiscard]] virtual std::vector<std::string> error_codes() const = 0;
  /// The one that a PLC gives for a request that has arrived damaged. The host should try again.
  [[nodiscard]] virtual std::string damaged_request_code() const = 0;
  [[nodiscard]] virtual HostAdvice advise(const Settings& settings, int station) const = 0;

  /// Null in a mode where the PLC's program decides the framing.
  [[nodiscard]] virtual std::unique_ptr<Framer> make_framer(const Settings& settings,
                                                            Direction direction) const = 0;
  [[nodiscard]] virtual Dissection dissect(const Settings& settings, std::string_view request,
                                           std::string_view reply) const = 0;
  /// Whether a typed address or frame is meant for this protocol, even if it has mistakes.
  [[nodiscard]] virtual bool claims(std::string_view text) const = 0;
  /// The bytes of a typed frame, with its check digits calculated.
  [[nodiscard]] virtual Result<std::string> bytes_of(std::string_view spelled_frame) const = 0;

  // These two only prepare the work, so that bad input is found before a port is opened.
  [[nodiscard]] virtual Result<Cells> reach(const Settings& settings, std::string_view address,
                                            unsigned count) const = 0;
  [[nodiscard]] virtual Result<Sending> send(const Settings& settings,
                                             std::string_view spelled_frame) const = 0;
};

}  // namespace ttyplc
