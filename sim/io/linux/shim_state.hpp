#pragma once

#include <sys/ioctl.h>

#include <cstdint>

namespace ttyplc::io {

/// The settings that a host has asked for, and that the kernel does not store for a pty. The shim
/// writes them and the simulator reads them. They are kept in the pty's window size, which no
/// serial host uses. The signature tells ttyplc's ptys from the user's own terminals.
struct ShimState {
  static constexpr std::uint16_t signature = 0x7C9C;
  static constexpr std::uint16_t has_format = 0x8000;

  std::uint16_t format = 0;     ///< has_format, and the CSIZE and PARENB bits; 0 until they are set
  std::uint16_t lines_off = 0;  ///< TIOCM_DTR and TIOCM_RTS. Opening a port turns both on
  std::uint16_t mark = signature;
  std::uint16_t second_mark = signature;

  [[nodiscard]] bool is_ours() const { return mark == signature && second_mark == signature; }
};

static_assert(sizeof(ShimState) == sizeof(winsize));

}  // namespace ttyplc::io
