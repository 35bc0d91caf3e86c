#pragma once

#include <optional>

#include "devices/api/serial.hpp"

namespace ttyplc::io {

/// How a host has set a pty. The optional fields are known only under the shim.
struct TerminalSettings {
  int baud = 0;  ///< 0 for a rate that no serial port has
  std::optional<int> data_bits;
  std::optional<bool> has_parity;
  bool is_parity_odd = false;
  int stop_bits = 1;
  FlowControl flow = FlowControl::none;
  bool has_dtr = true;
  bool has_rts = true;
  bool is_cooked = false;
};

/// `has_shim` says whether the pty's ShimState was written by its current host.
std::optional<TerminalSettings> read_terminal_settings(int pty, bool has_shim);

}  // namespace ttyplc::io
