#pragma once

#include <cstdint>

// What a UART's driver knows about unsent bytes. `server` is ShimState::wire_server.
namespace ttyplc::shim {

/// How many of the bytes that were written to the pty are not through the wire yet.
[[gnu::visibility("hidden")]] int unsent_bytes(int pty, std::uint16_t server);

/// Waits until there are none, unless the simulator's clock is stopped or it does not answer.
/// Returns false with errno set to EINTR after a signal, or to EIO if the port has gone.
[[gnu::visibility("hidden")]] bool wait_until_sent(int pty, std::uint16_t server);

}  // namespace ttyplc::shim
