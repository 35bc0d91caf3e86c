#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "base/interface.hpp"
#include "base/time.hpp"
#include "devices/api/exchange.hpp"
#include "devices/api/machine.hpp"

namespace ttyplc {

struct DeviceSpec;

/// Which port of which device.
struct PortName {
  std::string_view device;
  std::string_view port;
  bool is_main = true;
  const DeviceSpec* spec = nullptr;  ///< for its tags; null if it is not known

  /// As users write it: "plc" for a main port, and "plc.rs232c" for a further one.
  [[nodiscard]] std::string label() const {
    return is_main ? std::string(device) : fmt::format("{}.{}", device, port);
  }
};

/// What a journal entry is about, if it is not a frame.
enum class Topic : std::uint8_t {
  news,     ///< a machine's step
  warning,  ///< a refused command, or something odd
  alarm,
  action,     ///< of the scenario, or through the control API
  routine,    ///< an action that is not worth a person's attention
  fault,      ///< one begins or ends
  firing,     ///< a line fault fires; the frame that it hits is the next in the journal
  failure,    ///< an expectation did not hold
  drill,      ///< what a trainee says or is told
  handshake,  ///< a signal between a CPU and its link unit changes
  finding,    ///< the review has found a bug in a host
};

/// As the journal's `kind` has it.
constexpr std::string_view to_string(Topic topic) {
  constexpr std::array names{"news",   "warning", "alarm", "action",    "action", "fault",
                             "firing", "failure", "drill", "handshake", "finding"};
  return names.at(static_cast<std::size_t>(topic));
}

/// Where the world reports what happens, in the order of virtual time.
class Journal : public Interface {
 public:
  /// An exchange is recorded when its reply starts, or when it is clear that none will.
  virtual void record(Instant time, const PortName& port, const Exchange& exchange) = 0;
  virtual void record(Instant time, std::string_view device, Topic topic,
                      std::string_view text) = 0;
};

}  // namespace ttyplc
