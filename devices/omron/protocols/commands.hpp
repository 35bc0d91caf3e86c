#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "devices/api/exchange.hpp"
#include "devices/omron/memory/plc.hpp"
#include "devices/omron/protocols/end_code.hpp"

namespace ttyplc::omron {

struct Command;
struct Service;

/// The text of one frame of a command.
struct Request {
  const Command& command;
  std::string_view text;
  bool is_first_frame;
};

/// The result of a command that succeeded.
struct Answer {
  std::string text;
  std::string result = "done";
  std::string meaning;  ///< of the request, where there is more to say than the command's help
};

using Handled = tl::expected<Answer, Refusal>;
using Handler = Handled(Service& service, const Request& request);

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
  std::optional<AreaKind> area;
  Handler* handle;

  /// TS has neither a second frame nor an end code.
  [[nodiscard]] bool is_echo() const { return header == "TS"; }
  [[nodiscard]] bool can_be_split() const { return item != 0 && !is_echo(); }
};

std::span<const Command> all_commands();
/// The command that a frame's header and text begin with, or null.
const Command* find_command(std::string_view header_and_text);

/// One entry of the QQ list: a bit, a word, or a timer's flag followed by its value.
struct ListItem {
  std::optional<Bit> bit;
  std::optional<Word> word;

  void serialize(Archive& archive, const Memory& memory);
};

/// Carries out C-mode commands for one port. It knows nothing of frames.
struct Service {
  Plc& plc;
  std::vector<ListItem> list;  ///< from QQMR; each port has its own
  unsigned cursor = 0;         ///< where the next frame of a split command continues

  /// Checks the request's layout and the CPU's mode first.
  Handled carry_out(const Request& request);
  [[nodiscard]] RequestSummary summarize(const Request& request) const;

  /// For a command that reads or writes an area.
  [[nodiscard]] const Area& area_of(const Command& command) const {
    return plc.cpu.profile()[command.area.value_or(AreaKind::dm)];
  }
};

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
