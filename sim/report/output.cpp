#include "sim/report/output.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <cstdlib>

#include "base/format.hpp"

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

std::string with_colour_codes(Style style, std::string_view text) {
  constexpr std::array<std::string_view, 7> codes{"", "2", "1", "36", "33", "1;31", "35"};
  if (style == Style::plain) return std::string(text);
  return fmt::format("\x1b[{}m{}\x1b[0m", codes.at(static_cast<std::size_t>(style)), text);
}

}  // namespace

Output::Output(int descriptor)
    : own_terminal_(reopen_terminal(descriptor)),
      descriptor_(own_terminal_.is_open() ? own_terminal_.get() : descriptor),
      has_colour_(wants_colour(descriptor)) {}

Output::~Output() { drain(); }

void Output::start(std::string_view first_lines) {
  has_started_ = true;
  queue_.insert(0, first_lines);
  flush();
}

void Output::print(std::string_view lines) {
  if (queue_.size() < max_queued_output) queue_ += lines;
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

std::string styled_for(int descriptor, Style style, std::string_view text) {
  return with_colour_codes(wants_colour(descriptor) ? style : Style::plain, text);
}

}  // namespace ttyplc::report
