#pragma once

#include <filesystem>

#include "sim/io/linux/open_watcher.hpp"
#include "sim/io/linux/wire_server.hpp"
#include "sim/ports/port.hpp"

// Each kind of port has its own file. Each function throws UserError if the port cannot be opened.
namespace ttyplc {

/// The start of the line of text with which a TCP port refuses a second host.
constexpr std::string_view refusal_prefix = "ttyplc: ";

/// What all ptys of a simulator share.
struct PtyServices {
  explicit PtyServices(io::Loop& loop) : open_watcher(loop), wire_server(loop) {}

  io::OpenWatcher open_watcher;
  io::WireServer wire_server;
};

std::unique_ptr<Port> open_pty_port(io::Loop& loop, PtyServices& services,
                                    const std::filesystem::path& link, Port::Listener& listener);
std::unique_ptr<Port> open_tcp_port(io::Loop& loop, const PortSpec& spec, Port::Listener& listener);
std::unique_ptr<Port> open_udp_port(io::Loop& loop, const PortSpec& spec, Port::Listener& listener);
std::unique_ptr<Port> open_adapter_port(io::Loop& loop, const PortSpec& spec,
                                        Port::Listener& listener);

}  // namespace ttyplc
