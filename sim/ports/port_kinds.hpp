#pragma once

#include <filesystem>

#include "sim/io/linux/open_watcher.hpp"
#include "sim/ports/port.hpp"

// A file for each kind of port. Each throws UserError if it cannot be opened.
namespace ttyplc {

/// Starts the line of text with which a network port turns a second host away.
constexpr std::string_view refusal_mark = "ttyplc: ";

std::unique_ptr<Port> open_pty_port(io::Loop& loop, io::OpenWatcher& watcher,
                                    const std::filesystem::path& link, Port::Listener& listener);
std::unique_ptr<Port> open_network_port(io::Loop& loop, const PortSpec& spec,
                                        Port::Listener& listener);
std::unique_ptr<Port> open_adapter_port(io::Loop& loop, const PortSpec& spec,
                                        Port::Listener& listener);

}  // namespace ttyplc
