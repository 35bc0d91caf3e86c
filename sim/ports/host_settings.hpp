#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "devices/api/serial.hpp"

namespace ttyplc {

/// How a host has set its end of the cable, as far as its port shows.
struct HostSettings {
  SerialFormat format;  ///< what does not show is taken to be right. An unusual baud rate is 0
  FlowControl flow = FlowControl::none;
  bool has_dtr = true;
  bool has_rts = true;
  bool is_cooked = false;

  /// What would fail on a real cable, or nothing.
  [[nodiscard]] std::string warning(const SerialFormat& plc, bool is_strict) const;
};

/// What a receiver makes of characters that are sent back to back in another format. It finds each
/// start bit, and looks at the middle of each bit after it, as a UART does.
std::vector<Character> across(std::string_view bytes, const SerialFormat& sender,
                              const SerialFormat& receiver);

}  // namespace ttyplc
