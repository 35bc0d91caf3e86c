#pragma once

// This is part of the shim too, so it uses only the C library.

#include <sys/ioctl.h>
#include <termios.h>

#include <array>

// The kernel's own header for these cannot be included together with <termios.h>. This is their
// layout on x86, Arm and RISC-V.

/// The argument of TCGETS and TCSETS. It is shorter than the C library's termios.
struct KernelTermios {
  tcflag_t c_iflag, c_oflag, c_cflag, c_lflag;
  cc_t c_line;
  std::array<cc_t, 19> c_cc;
};

/// The argument of TCGETS2 and TCSETS2, whose macros need this name.
struct termios2 : KernelTermios {  // NOLINT(readability-identifier-naming)
  speed_t c_ispeed, c_ospeed;      ///< in baud
};
