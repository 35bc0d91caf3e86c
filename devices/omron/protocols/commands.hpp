#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "devices/omron/memory/areas.hpp"
#include "devices/omron/memory/cpu.hpp"
#include "devices/omron/memory/port_buffers.hpp"
#include "devices/omron/memory/port_setup.hpp"
#include "devices/omron/memory/pulse_outputs.hpp"
#include "devices/omron/program/operand.hpp"
#include "devices/omron/protocols/end_code.hpp"

namespace ttyplc::omron {

/// One entry of the QQ list: a bit, a word, or a timer's flag followed by its value.
struct ListItem {
  std::optional<Bit> bit;
  std::optional<Word> word;

  void serialize(Archive& archive);
};

/// Everything that a command or an instruction can read or change.
struct Plc {
  static constexpr unsigned program_words = 4096;

  Cpu cpu;
  std::string object_code;  ///< in hex, as far as it has been written
  std::vector<ListItem> list;
  bool takes_lower_case = false;
  const SerialPort* port = nullptr;  ///< that has the cable
  bool switch_is_on = false;  ///< so the ports have their defaults, whatever the PC Setup says

  // Only a program uses these.
  std::vector<SetValue> set_values;
  PulseOutputs pulses;
  PortBuffers buffers;
  std::string message;  ///< from MSG

  /// Whether the PC Setup has put a port in no-protocol mode.
  [[nodiscard]] bool is_free(const SerialPort& which) {
    return !switch_is_on && cpu.memory().get(area::dm.word(which.setup)) >> 12U == 1;
  }
};

struct Command;

/// The text of one frame of a command.
struct Request {
  const Command& command;
  std::string_view text;
  bool is_first_frame;
  unsigned& cursor;  ///< where a split write has got to
};

/// A command's good ending.
struct Answer {
  std::string text;
  std::string result = "done";
  std::string meaning;  ///< of the request, where there is more to say than the command's help
};

using Handled = tl::expected<Answer, Refusal>;
using Handler = Handled(Plc& plc, const Request& request);

enum class Allowed : std::uint8_t { always, not_in_run, only_in_program };

/// One row of the command table. Checking, dispatch, splitting, the trace's wording and the
/// manual's table all come from it.
struct Command {
  std::string_view header;  ///< QQ's has its sub-header too
  std::string_view help;
  Allowed allowed;
  std::size_t fixed;       ///< characters of text that it always has
  std::size_t item;        ///< the width of each of the one or more items after them; 0 for none
  std::size_t reply_item;  ///< the width of what a long reply is split into; 0 to split at commas
  const Area* area;
  Handler* handle;

  /// TS has neither a second frame nor an end code.
  [[nodiscard]] bool is_echo() const { return header == "TS"; }
  [[nodiscard]] bool can_be_split() const { return item != 0 && !is_echo(); }
};

std::span<const Command> all_commands();
/// The command that a frame's header and text begin with, or null.
const Command* find_command(std::string_view header_and_text);

/// Checks the layout and the mode, and then carries the frame out.
Handled execute(Plc& plc, const Request& request);

/// What the frame would touch. In intent.cpp.
RequestSummary summarize(const Plc& plc, const Request& request);

// area_commands.cpp
Handler read_area, write_area;
// status_commands.cpp
Handler read_status, change_mode, read_errors, read_model, echo;
// force_commands.cpp
Handler force_on, force_off, force_many, release_forces;
// program_commands.cpp
Handler reach_set_value, read_program, write_program;
// list_commands.cpp
Handler register_list, read_list;

}  // namespace ttyplc::omron
