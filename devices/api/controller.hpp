#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "base/archive.hpp"
#include "base/interface.hpp"
#include "base/time.hpp"
#include "devices/api/endpoint.hpp"
#include "devices/api/machine.hpp"
#include "devices/api/memory.hpp"
#include "devices/api/tag.hpp"

namespace ttyplc {

struct Lamp {
  std::string name;
  bool lit = false;
};

/// The faults of a PLC's own hardware.
struct Health {
  bool battery_is_low = false;
  bool is_broken = false;  ///< it has a fatal error
  Duration slow_scan{};    ///< how long the program takes; zero for the normal time

  void serialize(Archive& archive) {
    archive("battery_is_low", battery_is_low);
    archive("is_broken", is_broken);
    archive("slow_scan", slow_scan);
  }
};

/// A running PLC: its CPU and its ports.
class Controller : public Interface {
 public:
  [[nodiscard]] virtual Memory& memory() = 0;
  /// In the order of PlcConfig::endpoints.
  [[nodiscard]] virtual Endpoint& endpoint(std::size_t index) = 0;
  /// The user's program, which replaces a machine's built-in logic. Null if there is none.
  [[nodiscard]] virtual Logic* logic() = 0;

  [[nodiscard]] virtual Duration scan_time() const = 0;
  /// The system's work at the start of a scan. `elapsed` is zero for an instant scan.
  virtual void begin_scan(Instant now, Duration elapsed, Logger& logger) = 0;
  [[nodiscard]] virtual bool runs_program() const = 0;
  /// A fatal error turns the output terminals off, even those that are forced on.
  [[nodiscard]] virtual bool has_fatal_error() const = 0;
  /// Input words that are refreshed from terminals even when no machine is wired to them.
  [[nodiscard]] virtual std::vector<Word> built_in_inputs() const { return {}; }
  /// Restores the bits that a host has forced, after the inputs or the program changed them.
  virtual void hold_forced_bits() {}
  [[nodiscard]] virtual std::vector<Write> forced_bits() const { return {}; }

  virtual void set_health(const Health& health) = 0;
  /// Takes a value of the model's `mode` parameter, in any letter case.
  virtual void turn_key(std::string_view mode) = 0;
  /// The key's position, as turn_key() takes it.
  [[nodiscard]] virtual std::string_view key() const = 0;

  /// Clears all memory that is not retained.
  virtual void power_off() = 0;
  /// Clears the memory that the battery keeps.
  virtual void lose_retained(Instant now) = 0;
  virtual void power_on() = 0;

  virtual void serialize(Archive& archive) = 0;
  /// Only what survives a power cut.
  virtual void serialize_retained(Archive& archive) = 0;

  [[nodiscard]] virtual std::string_view mode_name() const = 0;
  [[nodiscard]] virtual std::vector<Lamp> lamps() const = 0;
};

}  // namespace ttyplc
