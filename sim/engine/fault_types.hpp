#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "devices/api/machine.hpp"

namespace ttyplc {

/// The line faults are in the order in which they take effect on one exchange.
enum class FaultKind : std::uint8_t {
  hang_up,
  unplug,
  echo,
  drop_request,
  error_reply,
  drop_reply,
  wrong_station,
  corrupt,
  bad_checksum,
  truncate,
  duplicate,
  garbage,
  noise,
  turnaround,
  delay,
  split,

  power_loss,
  battery_low,
  cpu_error,
  mode_change,
  slow_scan,
  stuck,

  machine,
};

constexpr bool is_line_fault(FaultKind kind) { return kind <= FaultKind::split; }
/// These faults treat an unsolicited message as a reply too.
constexpr bool acts_on_replies(FaultKind kind) {
  return kind >= FaultKind::drop_reply && is_line_fault(kind);
}
/// Whether the fault lets nothing pass.
constexpr bool is_cut(FaultKind kind) { return kind <= FaultKind::unplug; }

/// A fault that a device can have.
struct KnownFault {
  std::string_view name;
  FaultKind kind;
  const FaultType* type;

  /// Its own parameters, and then those that it shares with other faults.
  [[nodiscard]] Parameters parameters() const;
};

/// The line faults, the PLC faults, and the machine's faults if there is a machine.
std::vector<KnownFault> known_faults(const MachineType* machine);

/// What every fault takes.
const Parameter& lifetime_parameter();
/// How a line fault picks its requests.
const Parameters& selector_parameters();
/// What every line fault takes: the selectors, and `port`.
const Parameters& line_fault_parameters();

}  // namespace ttyplc
