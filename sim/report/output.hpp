#pragma once

#include <string>
#include <string_view>

#include "base/descriptor.hpp"
#include "sim/report/console.hpp"

namespace ttyplc::report {

// All text for a person goes through this file, which escapes any control character that is left in
// it. Put a user's text through printable() all the same, or its newlines could forge lines.

/// Standard output or standard error, in colour only on a terminal. Text that cannot be written at
/// once waits in a queue of limited size, so a full pipe or a paused terminal never blocks a port.
class Output final : public Console {
 public:
  explicit Output(int descriptor);
  ~Output() override;

  /// Writes these lines, and then what has been printed so far. Nothing is written before this.
  void start(std::string_view first_lines = "");
  void print(std::string_view lines) override;
  void flush() override;
  /// Like flush(), but waits briefly for a slow reader.
  void drain();
  [[nodiscard]] std::string styled(Style style, std::string_view text) const override;

 private:
  void write_queue(int timeout_ms);

  Descriptor own_terminal_;
  int descriptor_;
  bool has_colour_;
  bool has_started_ = false;
  std::string queue_;
};

// For text that a person reads, when no port is being served. They wait for a slow reader, and drop
// the text if the reader has gone.
void print_to_stdout(std::string_view lines);
void print_to_stderr(std::string_view lines);

/// If standard error is a terminal, replaces its last, unfinished line. An empty text clears it.
void show_status_line(std::string_view text);

/// Adds colour codes, if the descriptor is a terminal that shows colours.
std::string styled_for(int descriptor, Style style, std::string_view text);

}  // namespace ttyplc::report
