#include "sim/cli/console.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cstdio>
#include <cstdlib>

#include "base/text.hpp"
#include "base/user_error.hpp"
#include "base/utf8.hpp"
#include "sim/io/client.hpp"

namespace ttyplc::cli {
namespace {

constexpr std::size_t max_bytes_waiting = std::size_t{256} << 10U;
constexpr int last_patience_ms = 200;

/// A terminal that polls as writable may still block. The descriptor that we were given is shared
/// with the shell and must stay blocking, so this opens one of our own.
Descriptor reopen_terminal(int descriptor) {
  if (isatty(descriptor) == 0) return Descriptor();
  const std::string path = fmt::format("/proc/self/fd/{}", descriptor);
  return Descriptor(::open(path.c_str(), O_WRONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC));
}

bool wants_colour(int descriptor) {
  const char* no_colour = std::getenv("NO_COLOR");
  const char* terminal = std::getenv("TERM");
  return isatty(descriptor) != 0 && (no_colour == nullptr || *no_colour == 0) &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

std::string painted(Ink ink, std::string_view text) {
  constexpr std::array<std::string_view, 7> codes{"", "2", "1", "36", "33", "1;31", "35"};
  if (ink == Ink::plain) return std::string(text);
  return fmt::format("\x1b[{}m{}\x1b[0m", codes.at(static_cast<std::size_t>(ink)), text);
}

}  // namespace

Output::Output(int descriptor, bool is_silenced)
    : own_terminal_(reopen_terminal(descriptor)),
      descriptor_(own_terminal_.is_open() ? own_terminal_.get() : descriptor),
      is_silenced_(is_silenced),
      has_colour_(wants_colour(descriptor)) {}

Output::~Output() { drain(); }

void Output::drain() { write_waiting(last_patience_ms); }

void Output::begin_with(std::string_view lines) {
  has_begun_ = true;
  if (!is_silenced_) waiting_.insert(0, lines);
  flush();
}

void Output::print(std::string_view lines) {
  if (!is_silenced_ && waiting_.size() < max_bytes_waiting) waiting_ += lines;
  flush();
}

void Output::flush() { write_waiting(0); }

void Output::write_waiting(int patience_ms) {
  pollfd output{.fd = descriptor_, .events = POLLOUT};
  while (has_begun_ && !waiting_.empty() && ::poll(&output, 1, patience_ms) > 0) {
    // A pipe that is writable at all takes this much without blocking.
    const std::size_t size = std::min<std::size_t>(waiting_.size(), PIPE_BUF);
    const ssize_t written = ::write(descriptor_, waiting_.data(), size);
    if (written < 0 && errno == EAGAIN) return;
    // After any other error there is no reader, and nobody to tell.
    waiting_.erase(0, written > 0 ? static_cast<std::size_t>(written) : std::string::npos);
  }
}

std::string Output::paint(Ink ink, std::string_view text) const {
  return painted(has_colour_ ? ink : Ink::plain, text);
}

std::string paint_for(int descriptor, Ink ink, std::string_view text) {
  return painted(wants_colour(descriptor) ? ink : Ink::plain, text);
}

std::string port_variable(std::string_view device) {
  std::string name = "TTYPLC_PORT_" + upper(device);
  std::ranges::replace(name, '-', '_');
  return name;
}

std::optional<Instant> end_from(const ReportOptions& options) {
  if (!options.duration) return std::nullopt;
  return Instant{value_of("--duration", parse_duration(*options.duration))};
}

std::string token_from(const ControlOptions& options) {
  const char* inherited = std::getenv("TTYPLC_TOKEN");
  return io::checked_token(options.token.value_or(inherited == nullptr ? "" : inherited));
}

void complain(std::string_view message) noexcept {
  static_cast<void>(
      std::fprintf(stderr, "ttyplc: %.*s\n", static_cast<int>(message.size()), message.data()));
}

std::optional<Scenario> load_or_complain(const std::string& name) {
  Loaded loaded = load_scenario(name);
  if (loaded) return std::move(*loaded);
  for (const Problem& problem : loaded.error()) fmt::print(stderr, "{}\n", problem.in(name));
  return std::nullopt;
}

std::string tabulate(const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i)
      widths[i] = std::max(widths[i], width_on_screen(row[i]));
  }
  std::string table;
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      line += "  " + row[i] + std::string(widths[i] - width_on_screen(row[i]), ' ');
    }
    table += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  return table;
}

}  // namespace ttyplc::cli
