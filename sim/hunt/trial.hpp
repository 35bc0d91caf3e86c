#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sim/engine/fault_spec.hpp"
#include "sim/scenario/document.hpp"
#include "sim/scenario/point.hpp"

namespace ttyplc::hunt {

// Values that a host could have from nowhere else. Each is a valid BCD number, a positive integer,
// and half of a float of ordinary size.
inline constexpr std::uint16_t bad_reply_mark = 0x4537;
inline constexpr std::uint16_t memory_mark = 0x4629;

/// What a fault gives the host, which decides how the host is judged.
enum class Effect : std::uint8_t {
  healthy,     ///< nothing that a healthy line would not
  no_data,     ///< no reply, an error code, or a reply that is plainly broken
  wrong_data,  ///< other data, in a reply that a check would reject
  stale_data,  ///< a good reply at the wrong time
  plc_fault,
};

/// One fault of a trial.
struct Injection {
  std::size_t device = 0;
  std::string name;  ///< with the device's name before it, if the scenario has several
  FaultKind kind = FaultKind::drop_reply;
  FaultSpec::Given keys;
  std::vector<Entry> trigger;  ///< its event's `at` or `when`

  /// Its name without the device's.
  [[nodiscard]] std::string fault_name() const { return name.substr(name.find('.') + 1); }
  /// As the journal has it.
  [[nodiscard]] std::string describe() const;
  [[nodiscard]] Effect effect() const;
  /// How long it goes on after it has fired.
  [[nodiscard]] Duration length() const;
};

/// What one run of the host meets.
struct Trial {
  std::vector<Injection> faults;
  std::vector<NodePtr> setup;  ///< events that put marked values in memory

  [[nodiscard]] std::vector<NodePtr> events() const;
  [[nodiscard]] bool has(Effect effect) const;
  [[nodiscard]] bool has(FaultKind kind) const;
  [[nodiscard]] bool is_healthy() const;
  /// "drop-reply", or "delay and split".
  [[nodiscard]] std::string fault_names() const;

  /// Trials in which a host that believes no bad reply behaves as it does in this one.
  [[nodiscard]] std::vector<Trial> data_controls() const;
};

/// The reverse of Trial::events(). The events must have been checked against these devices.
Trial trial_from(const std::vector<Entry>& events, Devices devices);

}  // namespace ttyplc::hunt
