#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/descriptor.hpp"
#include "sim/cli/verbs.hpp"
#include "sim/scenario/scenario.hpp"

namespace ttyplc::cli {

enum class Ink : std::uint8_t { plain, faint, bold, cyan, yellow, red, magenta };

/// Where `run` prints.
class Console : public Interface {
 public:
  virtual void print(std::string_view lines) = 0;
  /// Tries again with whatever had to wait.
  virtual void flush() = 0;
  [[nodiscard]] virtual std::string paint(Ink ink, std::string_view text) const = 0;
};

/// Standard output or error, in colour only on a terminal. What cannot be written at once waits in
/// a bounded queue, so that a full pipe or a stopped terminal never holds up a port.
class Output final : public Console {
 public:
  Output(int descriptor, bool is_silenced);
  ~Output() override;

  /// Nothing is written before this, and it goes ahead of all that was printed so far.
  void begin_with(std::string_view lines);
  void print(std::string_view lines) override;
  void flush() override;
  /// The same, with a little patience for a slow reader.
  void drain();
  [[nodiscard]] std::string paint(Ink ink, std::string_view text) const override;

 private:
  void write_waiting(int patience_ms);

  Descriptor own_terminal_;
  int descriptor_;
  bool is_silenced_;
  bool has_colour_;
  bool has_begun_ = false;
  std::string waiting_;
};

/// In colour if that is a terminal.
std::string paint_for(int descriptor, Ink ink, std::string_view text);

/// Writes "ttyplc: …" to standard error.
void complain(std::string_view message) noexcept;

/// The scenario, or nothing once its problems have been written to standard error.
std::optional<Scenario> load_or_complain(const std::string& name);

/// TTYPLC_PORT_ and the device's name.
std::string port_variable(std::string_view device);
/// When `--duration` is over, if it is given.
std::optional<Instant> end_from(const ReportOptions& options);
/// The option's, or else TTYPLC_TOKEN's, or else empty.
std::string token_from(const ControlOptions& options);

/// Rows of text in aligned columns, indented by two spaces.
std::string tabulate(const std::vector<std::vector<std::string>>& rows);

}  // namespace ttyplc::cli
