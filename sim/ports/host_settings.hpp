#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "devices/api/serial.hpp"

namespace ttyplc {

/// A host's serial settings, as far as its port can see them.
struct HostSettings {
  SerialFormat format;  ///< hidden fields match the PLC's. An impossible baud rate is 0
  FlowControl flow = FlowControl::none;
  bool has_dtr = true;
  bool has_rts = true;
  bool is_cooked = false;

  /// Says what would fail on a real cable. Empty if the settings are right.
  [[nodiscard]] std::string warning(const SerialFormat& plc, bool is_strict) const;
  /// Only what is sure to fail there. Empty if nothing is.
  [[nodiscard]] std::string sure_failure(const SerialFormat& plc) const;
};

/// The characters that a receiver reads when bytes are sent back to back in another format. Like a
/// UART, it finds each start bit, and samples the middle of each bit after it.
std::vector<Character> across(std::string_view bytes, const SerialFormat& sender,
                              const SerialFormat& receiver);

}  // namespace ttyplc
