#pragma once

#include <memory>
#include <string>
#include <vector>

#include "sim/engine/journal.hpp"
#include "sim/engine/spec.hpp"

namespace ttyplc {

/// A PLC and the machine behind it, going round the scan cycle.
class Device final : private Narrator {
 public:
  Device(const DeviceSpec& spec, std::uint64_t seed, Journal& journal);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] Controller& controller() { return *controller_; }
  /// Null for a bare PLC.
  [[nodiscard]] Mechanics* mechanics() const { return machine_.mechanics.get(); }

  /// When the scan under way reaches its END.
  [[nodiscard]] Instant scan_end() const { return scan_end_; }
  /// Completes that scan, and begins the next.
  void finish_scan();
  /// An extra scan that takes no time, so that the program sees what a host has just written.
  void scan_in_no_time(Instant now);

 private:
  void scan(Instant now, Duration elapsed);
  void tell(Severity severity, std::string text) override;

  std::string name_;
  Journal& journal_;
  std::unique_ptr<Controller> controller_;
  Machine machine_;
  Memory terminals_;  ///< the wires, laid out as the PLC's image of them is
  std::vector<Word> inputs_;
  std::vector<Word> outputs_;
  Instant now_;
  Instant scan_start_;
  Instant scan_end_;
};

}  // namespace ttyplc
