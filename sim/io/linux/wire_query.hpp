#pragma once

// This is part of the shim too, so it uses only the C library.

#include <sys/socket.h>
#include <sys/un.h>

#include <cstdint>
#include <cstdio>

// For tcdrain() and TIOCOUTQ, the shim asks the simulator what the host has written that is not
// through the wire yet. The question and the answer are one datagram each.
namespace ttyplc::io {

struct WireQuery {
  std::uint64_t pty = 0;  ///< its device number
};

struct WireAnswer {
  std::uint32_t unsent_bytes = 0;
  std::uint32_t ask_again_in_us = 0;  ///< 0 if there is nothing to wait for
};

/// The address of the simulator that has this number. It is abstract, so it leaves no file behind.
inline sockaddr_un wire_server_address(std::uint16_t number) {
  sockaddr_un address{.sun_family = AF_UNIX};
  static_cast<void>(
      std::snprintf(&address.sun_path[1], sizeof address.sun_path - 1, "ttyplc-wire-%d", number));
  return address;
}

}  // namespace ttyplc::io
