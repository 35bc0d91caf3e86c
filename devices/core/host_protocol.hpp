#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "devices/core/interface.hpp"
#include "devices/core/result.hpp"
#include "devices/core/settings.hpp"

namespace ttyplc {

/// The host's end of a cable.
class Cable : public Interface {
 public:
  virtual void send(std::string_view bytes) = 0;
  /// The next byte, or nothing if none comes in time.
  virtual std::optional<char> receive() = 0;
};

/// The host's side of a protocol, which `ttyplc host` speaks. A job is prepared first, so that bad
/// input is found before a port is opened or anything is written.
class HostProtocol : public Interface {
 public:
  struct Reading {
    std::string address;
    unsigned value = 0;
    bool is_bit = false;
  };

  struct Report {
    std::vector<Reading> readings;  ///< what was read, or written, before any failure
    std::string reply;              ///< the answer to a frame that was sent as it stood
    std::string failure;            ///< why the job was not finished
  };

  using Job = std::function<Report(Cable&)>;

  [[nodiscard]] virtual Result<Job> read(const Settings& settings, std::string_view address,
                                         unsigned count) const = 0;
  [[nodiscard]] virtual Result<Job> write(const Settings& settings, std::string_view address,
                                          const std::vector<std::string>& values) const = 0;
  [[nodiscard]] virtual Result<Job> send(const Settings& settings,
                                         std::string_view spelled_frame) const = 0;
};

}  // namespace ttyplc
