#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <tl/expected.hpp>

#include "base/time.hpp"
#include "devices/melsec/memory/rack.hpp"
#include "devices/melsec/protocols/nak.hpp"

namespace ttyplc::melsec {

/// What follows the command's two letters and the wait digit.
enum class Shape : std::uint8_t {
  bare,       ///< nothing
  flag,       ///< 0 or 1
  read,       ///< a place and a count
  write,      ///< a place, a count and that many values
  list,       ///< a count and that many places
  scattered,  ///< a count and that many places, each with a value
};

enum class Unit : std::uint8_t { none, bit, byte, word, character };

enum class Allowed : std::uint8_t {
  always,
  with_switch,  ///< in STOP, and otherwise only with the write-during-RUN switch on
  in_stop,
};

struct Request;
class Service;

/// The result of a command that succeeded.
struct Answer {
  enum class Kind : std::uint8_t { ack, data, nothing };

  Kind kind = Kind::ack;
  std::string data;
  std::string meaning = "done";
};

using Handled = tl::expected<Answer, Refusal>;

/// One row of the command table. Framing, parsing, dispatch, timing, the trace's wording and the
/// manual's table all come from it.
struct Command {
  std::string_view name;
  std::string_view help;
  Shape shape;
  Space space;
  Unit unit;
  unsigned limit;                 ///< the largest count
  unsigned limit_on_bit_devices;  ///< the same for words that are made of bit devices
  Allowed allowed;
  Duration service;  ///< the CPU's time; zero if the link unit needs no help from the CPU
  Handled (*handle)(const Service& service, const Request& request);
};

/// A request's text, parsed.
struct Request {
  const Command* command = nullptr;
  Duration wait{};
  std::vector<Span> spans;
  std::vector<std::uint16_t> values;
};

std::span<const Command> all_commands();
/// Null if the CPU has no such command.
const Command* find_command(std::string_view name);
std::string why_unknown(std::string_view name);

std::size_t width_of(Unit unit);
std::string_view to_string(Unit unit);
/// Values as a frame has them, and as a person would read them.
std::string encode_values(Unit unit, std::span<const std::uint16_t> values);
std::string describe_values(Unit unit, std::span<const std::uint16_t> values);

}  // namespace ttyplc::melsec
