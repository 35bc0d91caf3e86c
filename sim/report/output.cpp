#include "sim/report/output.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>

#include "base/text.hpp"

namespace ttyplc::report {
namespace {

constexpr std::size_t max_queued_output = std::size_t{256} << 10U;
constexpr int drain_timeout_ms = 200;

/// A write to a terminal may block even if poll() says that it is writable. The shell shares our
/// descriptor, so that one must stay blocking. This opens a second, non-blocking one.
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

/// For each Style.
constexpr std::array<std::string_view, 7> colour_codes{
    "\x1b[0m", "\x1b[2m", "\x1b[1m", "\x1b[36m", "\x1b[33m", "\x1b[1;31m", "\x1b[35m"};

std::string with_colour_codes(Style style, std::string_view text) {
  if (style == Style::plain) return std::string(text);
  return concat({colour_codes.at(static_cast<std::size_t>(style)), text, colour_codes.front()});
}

/// printable(), except for newlines and our own colour codes.
std::string escaped(std::string_view lines, bool has_colour) {
  std::string result;
  while (!lines.empty()) {
    const auto* code = std::ranges::find_if(
        colour_codes, [&](std::string_view each) { return lines.starts_with(each); });
    const bool is_colour = has_colour && code != colour_codes.end();
    const bool is_kept = is_colour || lines.starts_with('\n');
    const std::size_t kept_size = is_colour ? code->size() : 1;
    const std::string_view piece =
        lines.substr(0, is_kept ? kept_size : lines.find_first_of("\n\x1b", 1));
    result += is_kept ? std::string(piece) : printable(piece);
    lines.remove_prefix(piece.size());
  }
  return result;
}

void print_to(std::FILE* stream, std::string_view lines) {
  const std::string text = escaped(lines, wants_colour(fileno(stream)));
  static_cast<void>(std::fwrite(text.data(), 1, text.size(), stream));
  static_cast<void>(std::fflush(stream));
}

}  // namespace

Output::Output(int descriptor)
    : own_terminal_(reopen_terminal(descriptor)),
      descriptor_(own_terminal_.is_open() ? own_terminal_.get() : descriptor),
      has_colour_(wants_colour(descriptor)) {}

Output::~Output() { drain(); }

void Output::start(std::string_view first_lines) {
  has_started_ = true;
  queue_.insert(0, escaped(first_lines, has_colour_));
  flush();
}

void Output::print(std::string_view lines) {
  if (queue_.size() < max_queued_output) queue_ += escaped(lines, has_colour_);
  flush();
}

void Output::flush() { write_queue(0); }

void Output::drain() { write_queue(drain_timeout_ms); }

void Output::write_queue(int timeout_ms) {
  while (has_started_ && !queue_.empty() && wait_until_writable(descriptor_, timeout_ms)) {
    // A pipe that is writable takes at least PIPE_BUF bytes without blocking.
    const std::size_t size = std::min<std::size_t>(queue_.size(), PIPE_BUF);
    const ssize_t written = ::write(descriptor_, queue_.data(), size);
    if (written < 0 && errno == EAGAIN) return;
    // Any other error means that the reader has gone, so the text is dropped.
    queue_.erase(0, written > 0 ? static_cast<std::size_t>(written) : std::string::npos);
  }
}

std::string Output::styled(Style style, std::string_view text) const {
  return with_colour_codes(has_colour_ ? style : Style::plain, text);
}

void print_to_stdout(std::string_view lines) { print_to(stdout, lines); }
void print_to_stderr(std::string_view lines) { print_to(stderr, lines); }

void show_status_line(std::string_view text) {
  if (isatty(STDERR_FILENO) == 0) return;
  constexpr std::size_t width = 79;  // a longer line would wrap, and could not be replaced
  fmt::print(stderr, "\r{:{}.{}}\r", printable(text), width, width);
}

std::string styled_for(int descriptor, Style style, std::string_view text) {
  return with_colour_codes(wants_colour(descriptor) ? style : Style::plain, text);
}

}  // namespace ttyplc::report
