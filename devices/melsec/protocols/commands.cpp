#include "devices/melsec/protocols/commands.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "devices/melsec/protocols/service.hpp"

namespace ttyplc::melsec {
namespace {

Answer read_spans(const Service& service, const std::vector<Span>& spans, Unit unit) {
  std::vector<std::uint16_t> values;
  values.reserve(spans.size() * spans.front().count);
  for (const Span& span : spans) {
    for (unsigned i = 0; i < span.count; ++i)
      values.push_back(service.get(span.space, span.first + i));
  }
  return {Answer::Kind::data, encode_values(unit, values), describe_values(unit, values)};
}

Handled read(const Service& service, const Request& request) {
  return read_spans(service, request.spans, request.command->unit);
}

Handled write(const Service& service, const Request& request) {
  auto value = request.values.begin();
  for (const Span& span : request.spans) {
    for (unsigned i = 0; i < span.count; ++i) service.set(span.space, span.first + i, *value++);
  }
  return Answer{};
}

Handled register_list(const Service& service, const Request& request) {
  service.unit().monitor_lists[request.command->space] = request.spans;
  return Answer{};
}

Handled read_list(const Service& service, const Request& request) {
  const Space space = request.command->space;
  const std::vector<Span>& list = service.unit().monitor_lists[space];
  if (!list.empty()) return read_spans(service, list, request.command->unit);

  const auto registers = std::ranges::find_if(all_commands(), [&](const Command& command) {
    return command.shape == Shape::list && command.space == space;
  });
  return tl::unexpected(
      Refusal{Nak::protocol, fmt::format("no list is registered: send {} first", registers->name)});
}

Handled set_remote_stop(const Service& service, bool stop) {
  Cpu& cpu = service.rack().cpu;
  if (cpu.is_stopped_by_other_than(service.unit_index())) {
    return tl::unexpected(Refusal{Nak::remote, "another unit holds the CPU in remote STOP"});
  }
  cpu.set_remote_stop(stop, service.unit_index());
  if (cpu.has_fatal_error()) return Answer{.meaning = "a fatal error holds the CPU in STOP"};
  const bool held_by_key = !stop && cpu.mode() != Mode::run;
  return Answer{.meaning = fmt::format("the CPU is in {}{}", to_string(cpu.mode()),
                                       held_by_key ? ", where its key is" : "")};
}

Handled remote_run(const Service& service, const Request& /*request*/) {
  return set_remote_stop(service, false);
}

Handled remote_stop(const Service& service, const Request& /*request*/) {
  return set_remote_stop(service, true);
}

Handled cpu_type(const Service& service, const Request& /*request*/) {
  const std::string code(service.rack().cpu.profile().type_code);
  return Answer{Answer::Kind::data, code, "type code " + code};
}

Handled global(const Service& service, const Request& request) {
  service.unit().global_signal = request.values.front() != 0;
  return Answer{.kind = Answer::Kind::nothing, .meaning = "done; GW never gets a reply"};
}

Handled loopback(const Service& /*service*/, const Request& request) {
  const auto count = static_cast<unsigned>(request.values.size());
  return Answer{Answer::Kind::data, hex(count, 2) + encode_values(Unit::character, request.values),
                "the same characters"};
}

// Parameter memory is plain storage, so there is nothing in it for the CPU to adopt.
Handled adopt_parameters(const Service& /*service*/, const Request& /*request*/) {
  return Answer{};
}

using enum Allowed;
using S = Shape;
using U = Unit;
using M = Space;

// clang-format off
constexpr std::array<Command, 37> commands{{
  {"BR", "read bits",                   S::read,      M::device_bits,        U::bit,       256, 256, always,      800us,  read},
  {"WR", "read words",                  S::read,      M::device_words,       U::word,      64,  32,  always,      1100us, read},
  {"BW", "write bits",                  S::write,     M::device_bits,        U::bit,       160, 160, with_switch, 1100us, write},
  {"WW", "write words",                 S::write,     M::device_words,       U::word,      64,  10,  with_switch, 1100us, write},
  {"BT", "write scattered bits",        S::scattered, M::device_bits,        U::bit,       20,  20,  with_switch, 1ms,    write},
  {"WT", "write scattered words",       S::scattered, M::device_words,       U::word,      10,  10,  with_switch, 1ms,    write},
  {"BM", "register a bit list",         S::list,      M::device_bits,        U::bit,       40,  40,  always,      1ms,    register_list},
  {"WM", "register a word list",        S::list,      M::device_words,       U::word,      20,  20,  always,      1ms,    register_list},
  {"MB", "read the bit list",           S::bare,      M::device_bits,        U::bit,       0,   0,   always,      2ms,    read_list},
  {"MN", "read the word list",          S::bare,      M::device_words,       U::word,      0,   0,   always,      2ms,    read_list},

  {"ER", "read file registers",         S::read,      M::file_registers,     U::word,      64,  0,   always,      1ms,    read},
  {"EW", "write file registers",        S::write,     M::file_registers,     U::word,      64,  0,   with_switch, 1ms,    write},
  {"ET", "write scattered registers",   S::scattered, M::file_registers,     U::word,      10,  0,   with_switch, 1ms,    write},
  {"EM", "register a register list",    S::list,      M::file_registers,     U::word,      20,  0,   always,      1ms,    register_list},
  {"ME", "read the register list",      S::bare,      M::file_registers,     U::word,      0,   0,   always,      2ms,    read_list},

  {"CR", "read the link unit's buffer", S::read,      M::link_buffer,        U::word,      64,  0,   always,      0ms,    read},
  {"CW", "write the link unit's buffer",S::write,     M::link_buffer,        U::word,      64,  0,   always,      0ms,    write},
  {"TR", "read a module's buffer",      S::read,      M::module_buffer,      U::byte,      128, 0,   always,      1ms,    read},
  {"TW", "write a module's buffer",     S::write,     M::module_buffer,      U::byte,      128, 0,   with_switch, 1ms,    write},

  {"RR", "remote RUN",                  S::bare,      M::none,               U::none,      0,   0,   always,      1ms,    remote_run},
  {"RS", "remote STOP",                 S::bare,      M::none,               U::none,      0,   0,   always,      1ms,    remote_stop},
  {"PC", "read the CPU type",           S::bare,      M::none,               U::none,      0,   0,   always,      1ms,    cpu_type},
  {"GW", "set the global signal",       S::flag,      M::none,               U::bit,       0,   0,   always,      0ms,    global},
  {"TT", "loopback test",               S::write,     M::none,               U::character, 254, 0,   always,      0ms,    loopback},

  {"MR", "read the main program",       S::read,      M::main_program,       U::word,      64,  0,   always,      1ms,    read},
  {"MW", "write the main program",      S::write,     M::main_program,       U::word,      64,  0,   in_stop,     1ms,    write},
  {"SR", "read the subprogram",         S::read,      M::sub_program,        U::word,      64,  0,   always,      1ms,    read},
  {"SW", "write the subprogram",        S::write,     M::sub_program,        U::word,      64,  0,   in_stop,     1ms,    write},
  {"UR", "read main microcomputer code",S::read,      M::main_microcomputer, U::byte,      128, 0,   always,      1ms,    read},
  {"UW", "write main microcomputer code",S::write,    M::main_microcomputer, U::byte,      128, 0,   in_stop,     1ms,    write},
  {"VR", "read sub microcomputer code", S::read,      M::sub_microcomputer,  U::byte,      128, 0,   always,      1ms,    read},
  {"VW", "write sub microcomputer code",S::write,     M::sub_microcomputer,  U::byte,      128, 0,   in_stop,     1ms,    write},
  {"KR", "read comments",               S::read,      M::comments,           U::byte,      128, 0,   always,      1ms,    read},
  {"KW", "write comments",              S::write,     M::comments,           U::byte,      128, 0,   with_switch, 1ms,    write},
  {"PR", "read parameters",             S::read,      M::parameters,         U::byte,      128, 0,   always,      1ms,    read},
  {"PW", "write parameters",            S::write,     M::parameters,         U::byte,      128, 0,   in_stop,     1ms,    write},
  {"PS", "adopt written parameters",    S::bare,      M::none,               U::none,      0,   0,   in_stop,     1ms,    adopt_parameters},
}};
// clang-format on

/// Commands that only AnA and AnU CPUs have, each with the nearest one of this CPU.
struct AnaCommand {
  std::string_view name;
  std::string_view instead;
};

// clang-format off
constexpr std::array<AnaCommand, 14> ana_commands{{
  {"JR", "BR"}, {"QR", "WR"}, {"JW", "BW"}, {"QW", "WW"}, {"JT", "BT"}, {"QT", "WT"}, {"JM", "BM"},
  {"QM", "WM"}, {"MJ", "MB"}, {"MQ", "MN"}, {"NR", "ER"}, {"NW", "EW"}, {"DR", "KR"}, {"DW", "KW"},
}};
// clang-format on

}  // namespace

std::span<const Command> all_commands() { return commands; }

const Command* find_command(std::string_view name) {
  if (name.size() != 2) return nullptr;
  const auto* row = std::ranges::find_if(commands, [&](const Command& command) {
    return command.name[0] == name[0] && command.name[1] == name[1];
  });
  return row == commands.end() ? nullptr : row;
}

std::string why_unknown(std::string_view name) {
  if (const auto* ana = find_named(ana_commands, name)) {
    return fmt::format("only AnA and AnU CPUs have {}: on this one, use {}", name, ana->instead);
  }
  return fmt::format("there is no command {}", quote(name));
}

std::size_t width_of(Unit unit) {
  constexpr std::array<std::size_t, 5> widths{0, 1, 2, 4, 1};
  return widths.at(static_cast<std::size_t>(unit));
}

std::string_view to_string(Unit unit) {
  constexpr std::array<std::string_view, 5> names{"", "bit", "byte", "word", "character"};
  return names.at(static_cast<std::size_t>(unit));
}

std::string encode_values(Unit unit, std::span<const std::uint16_t> values) {
  std::string text;
  for (const std::uint16_t value : values) {
    text += unit == Unit::character ? std::string(1, static_cast<char>(value))
                                    : hex(value, width_of(unit));
  }
  return text;
}

std::string describe_values(Unit unit, std::span<const std::uint16_t> values) {
  constexpr std::size_t max_shown = 12;
  std::string text;
  for (const std::uint16_t value : values.first(std::min(values.size(), max_shown))) {
    if (!text.empty()) text += ' ';
    text += unit == Unit::byte ? hex(value, 2) : std::to_string(static_cast<std::int16_t>(value));
  }
  return values.size() > max_shown ? text + " …" : text;
}

}  // namespace ttyplc::melsec
