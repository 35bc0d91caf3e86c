#pragma once

#include <cstddef>
#include <string>

#include "devices/api/serial.hpp"
#include "sim/io/serial_port.hpp"

// What Asio does not offer, and each operating system does in its own way. linux/ implements it.
namespace ttyplc::io {

/// The operating system's handle of a socket or a device.
using Handle = int;

/// Raises the limit on open files to `wanted`, or as near as is allowed. Returns the new limit.
std::size_t raise_file_limit(std::size_t wanted);

/// How many cores this process may run on.
int usable_cores();

/// How many threads want to run at this moment, for each of the computer's cores.
double threads_per_core();
/// The computer's memory, in bytes.
std::size_t physical_memory();

/// Keeps a socket from being inherited by a program that we start.
void close_on_exec(Handle socket);
/// Call before bind(), so that a Unix socket's file is never open to other users.
void restrict_to_owner(Handle socket);
/// Makes a TCP connection fail ten seconds after the peer's computer or cable is gone.
void detect_dead_peer(Handle socket);
bool has_peer_finished_sending(Handle socket);
/// Whether the peer of a Unix socket has closed both directions.
bool has_peer_disconnected(Handle socket);

/// See open_serial_port(). The caller owns the handle.
Handle open_serial_device(const std::string& path, const SerialFormat& format,
                          SerialPort::User user);
/// Sets raw mode and the format, or throws UserError. A pty always keeps 8 bits and no parity.
void configure_terminal(Handle terminal, const SerialFormat& format, SerialPort::User user);
bool has_unread_input(Handle terminal);
bool has_unsent_output(Handle terminal);

}  // namespace ttyplc::io
