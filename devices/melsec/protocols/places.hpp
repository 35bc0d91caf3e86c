#pragma once

#include <cstddef>
#include <string_view>

#include <tl/expected.hpp>

#include "devices/melsec/protocols/commands.hpp"

// A place is the field of a request that says where: a device, a register, an address or a step.
namespace ttyplc::melsec {

std::size_t place_width(Space space);

/// The `count` cells from a place, if the command can reach them all.
tl::expected<Span, Refusal> resolve_place(const Command& command, std::string_view place,
                                          unsigned count, const CpuParameters& cpu_parameters);

/// Whether the cells are file registers, which take the CPU a second scan.
bool is_in_file_registers(const Span& span, const CpuProfile& cpu);
/// Whether they are the set values of timers and counters, which lie after a program's steps.
bool is_set_values(const Span& span);

}  // namespace ttyplc::melsec
