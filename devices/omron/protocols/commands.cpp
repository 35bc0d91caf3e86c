#include "devices/omron/protocols/commands.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"

namespace ttyplc::omron {
namespace {

using enum Allowed;
using A = AreaKind;

// clang-format off
constexpr std::array<Command, 31> commands{{
  {"RR",   "read IR and SR",                   always,     8,  0, 4, A::ir,  read_area},
  {"RL",   "read LR",                          always,     8,  0, 4, A::lr,  read_area},
  {"RH",   "read HR",                          always,     8,  0, 4, A::hr,  read_area},
  {"RC",   "read timer and counter values",    always,     8,  0, 4, A::tim, read_area},
  {"RG",   "read completion flags",            always,     8,  0, 1, A::tf,  read_area},
  {"RD",   "read DM",                          always,     8,  0, 4, A::dm,  read_area},
  {"RJ",   "read AR",                          always,     8,  0, 4, A::ar,  read_area},
  {"WR",   "write IR and SR",                  not_in_run, 4,  4, 0, A::ir,  write_area},
  {"WL",   "write LR",                         not_in_run, 4,  4, 0, A::lr,  write_area},
  {"WH",   "write HR",                         not_in_run, 4,  4, 0, A::hr,  write_area},
  {"WC",   "write timer and counter values",   not_in_run, 4,  4, 0, A::tim, write_area},
  {"WG",   "write completion flags",           not_in_run, 4,  1, 0, A::tf,  write_area},
  {"WD",   "write DM",                         not_in_run, 4,  4, 0, A::dm,  write_area},
  {"WJ",   "write AR",                         not_in_run, 4,  4, 0, A::ar,  write_area},

  {"R#",   "read a set value",                 always,     8,  0, 0, {},    reach_set_value},
  {"R$",   "read a set value at an address",   always,     12, 0, 0, {},    reach_set_value},
  {"W#",   "change a set value",               not_in_run, 12, 0, 0, {},    reach_set_value},
  {"W$",   "change a set value at an address", not_in_run, 20, 0, 0, {},    reach_set_value},
  {"RP",   "read the program",                 always,     0,  0, 2, {},    read_program},
  {"WP",   "write the program",                only_in_program, 0,  2, 0, {},    write_program},

  {"MS",   "read the status",                  always,     0,  0, 0, {},    read_status},
  {"SC",   "change the mode",                  always,     2,  0, 0, {},    change_mode},
  {"MF",   "read the errors",                  always,     2,  0, 0, {},    read_errors},
  {"MM",   "read the model",                   always,     0,  0, 0, {},    read_model},
  {"TS",   "echo test",                        always,     0,  1, 0, {},    echo},

  {"KS",   "force a bit on",                   not_in_run, 10, 0, 0, {},    force_on},
  {"KR",   "force a bit off",                  not_in_run, 10, 0, 0, {},    force_off},
  {"FK",   "force several bits of a word",     not_in_run, 24, 0, 0, {},    force_many},
  {"KC",   "release every forced bit",         not_in_run, 0,  0, 0, {},    release_forces},

  {"QQMR", "register a list",                  always,     0,  1, 0, {},    register_list},
  {"QQIR", "read the list",                    always,     0,  0, 0, {},    read_list},
}};
// clang-format on

tl::expected<void, Refusal> check_layout(const Request& request) {
  const Command& command = request.command;
  const std::size_t size = request.text.size();
  if (command.item == 0 && size != command.fixed) {
    return refuse(EndCode::format, "{} takes {} of text, and this has {}", command.header,
                  counted(command.fixed, "character"), size);
  }
  if (command.item == 0 || command.is_echo()) return {};

  if (!request.is_first_frame && size <= 2) {
    return refuse(EndCode::later_fcs, "a later frame needs more than two characters of data");
  }
  const std::size_t fixed = request.is_first_frame ? command.fixed : 0;
  if (size <= fixed)
    return refuse(EndCode::format, "{} has no data in its first frame", command.header);
  if ((size - fixed) % command.item != 0) {
    return refuse(EndCode::format, "the data is {}, and each frame must hold whole items of {}",
                  counted(size - fixed, "character"), command.item);
  }
  return {};
}

tl::expected<void, Refusal> check_mode(const Command& command, Mode mode) {
  if (command.allowed == always || mode == Mode::program) return {};
  if (command.allowed == only_in_program) {
    return refuse(mode == Mode::run ? EndCode::in_run : EndCode::in_monitor,
                  "{} needs PROGRAM, and the PLC is in {}: send SC 00 first", command.header,
                  to_string(mode));
  }
  if (mode == Mode::monitor) return {};
  return refuse(EndCode::in_run, "the PLC is in RUN, and writes need MONITOR: send SC 02 first");
}

}  // namespace

std::span<const Command> all_commands() { return commands; }

const Command* find_command(std::string_view header_and_text) {
  const auto* row = std::ranges::find_if(commands, [&](const Command& command) {
    // The first letter rules out most rows, without a call to compare texts.
    return header_and_text.starts_with(command.header.front()) &&
           header_and_text.starts_with(command.header);
  });
  return row == commands.end() ? nullptr : row;
}

Handled Service::carry_out(const Request& request) {
  return check_layout(request)
      .and_then([&] { return check_mode(request.command, plc.cpu.mode()); })
      .and_then([&] { return request.command.handle(*this, request); });
}

}  // namespace ttyplc::omron
