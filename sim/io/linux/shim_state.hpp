#pragma once

// This is part of the shim too, so it uses only the C library.

#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdint>

namespace ttyplc::io {

/// The settings that a host has asked for, and that the kernel does not store for a pty. They are
/// kept in the pty's window size, which no serial host uses. The signature tells ttyplc's ptys from
/// the user's own terminals.
///
/// Once the pty is published, only hosts write this. If the simulator cleared it after a close, it
/// could undo what the next host has just set.
struct ShimState {
  static constexpr std::uint16_t signature = 0x7C9C;
  static constexpr std::uint16_t has_format = 0x8000;

  std::uint16_t format = 0;     ///< has_format, and the CSIZE and PARENB bits; 0 until they are set
  std::uint16_t lines_off = 0;  ///< TIOCM_DTR and TIOCM_RTS
  std::uint16_t mark = signature;
  std::uint16_t wire_server = 0;  ///< its number, or 0 if bytes take no time on the wire

  [[nodiscard]] bool is_ours() const { return mark == signature; }

  /// For a host. Returns false if this is not one of ttyplc's ptys.
  bool load(int descriptor) {
    const int error = errno;
    const bool is_loaded = syscall(SYS_ioctl, descriptor, TIOCGWINSZ, this) == 0 && is_ours();
    errno = error;
    // Opening a serial port turns DTR and RTS on. The format stays as the last host left it.
    if (is_loaded && fcntl(descriptor, F_GETSIG) != SIGIO) lines_off = 0;
    return is_loaded;
  }

  /// For a host. Returns 0, or -1 with errno set.
  [[nodiscard]] int store(int descriptor) const {
    if (syscall(SYS_ioctl, descriptor, TIOCSWINSZ, this) != 0) return -1;
    // This marks the open file for load(). It changes nothing, since SIGIO is the default.
    fcntl(descriptor, F_SETSIG, SIGIO);
    // The simulator sees this through inotify, in order with the opens and closes. So it knows
    // whether the state is this host's, or was left by an earlier one.
    futimens(descriptor, nullptr);
    return 0;
  }
};

static_assert(sizeof(ShimState) == sizeof(winsize));

}  // namespace ttyplc::io
