#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/interface.hpp"
#include "base/result.hpp"
#include "devices/api/frame_fields.hpp"
#include "devices/api/settings.hpp"

namespace ttyplc {

/// The host's end of a cable.
class Cable : public Interface {
 public:
  virtual void send(std::string_view bytes) = 0;
  /// The next byte, or nothing if none comes in time.
  virtual std::optional<char> receive() = 0;
};

/// The host's side of a protocol, which `ttyplc host` speaks. Work is prepared first, so that bad
/// input is found before a port is opened or anything is written.
class Protocol : public Interface {
 public:
  using Values = std::vector<std::uint16_t>;

  /// What was read or written, up to any failure.
  struct Progress {
    Values values;
    std::string failure;
  };

  /// Consecutive words, or bits that have addresses of their own.
  struct Cells {
    bool are_bits = false;
    std::function<std::string(unsigned offset, std::optional<unsigned> bit)> name;
    std::function<Progress(Cable&)> read;
    std::function<Progress(Cable&, const Values&)> write;
  };

  /// The answer to a frame that was sent as it stood.
  struct Response {
    std::vector<std::string> frames;
    std::string failure;
  };

  using Sending = std::function<Response(Cable&)>;

  /// Whether an address or a spelled frame is meant for this protocol, right or not.
  [[nodiscard]] virtual bool claims(std::string_view text) const = 0;
  [[nodiscard]] virtual Result<Cells> reach(const Settings& settings, std::string_view address,
                                            unsigned count) const = 0;
  [[nodiscard]] virtual Result<Sending> send(const Settings& settings,
                                             std::string_view spelled_frame) const = 0;

  /// A frame as people type it, with its check digits worked out.
  [[nodiscard]] virtual Result<std::string> bytes_of(std::string_view spelled_frame) const = 0;
  [[nodiscard]] virtual Dissection dissect(const Settings& settings, std::string_view request,
                                           std::string_view reply) const = 0;
  [[nodiscard]] virtual std::vector<std::string> command_names() const = 0;
  /// As the wire has them.
  [[nodiscard]] virtual std::vector<std::string> error_codes() const = 0;
};

}  // namespace ttyplc
