#include "sim/ports/host_cable.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>
#include <termios.h>

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "base/user_error.hpp"
#include "sim/ports/port_kinds.hpp"
#include "sim/ports/terminal_settings.hpp"

namespace ttyplc {

HostCable::HostCable(const std::string& path, const SerialFormat& format, Duration patience)
    : port_(::open(path.c_str(), O_RDWR | O_NOCTTY | O_CLOEXEC | O_NONBLOCK)),
      character_time_(format.character_time()),
      patience_(patience) {
  if (!port_.is_open()) {
    const bool is_missing = errno == ENOENT;
    throw UserError("cannot open {}: {}{}", printable(path), last_error(),
                    is_missing ? ". Is `ttyplc run` serving it?" : "");
  }
  if (isatty(port_.get()) == 0) throw UserError("{} is not a serial port", printable(path));
  configure_terminal(port_.get(), format);
  note_format(port_.get(), format);
  tcflush(port_.get(), TCIFLUSH);
}

void HostCable::send(std::string_view bytes) {
  sending_time_ += character_time_ * static_cast<int>(bytes.size());
  while (!bytes.empty() && wait_for(POLLOUT, patience_ + sending_time_)) {
    const ssize_t sent = ::write(port_.get(), bytes.data(), bytes.size());
    if (sent < 0 && errno != EAGAIN) return;  // the missing reply will tell
    bytes.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(sent, 0)));
  }
}

std::optional<char> HostCable::receive() {
  char byte = 0;
  const Duration limit = patience_ + std::exchange(sending_time_, {});
  if (!wait_for(POLLIN, limit)) return std::nullopt;
  if (std::exchange(may_be_refused_, false)) check_welcome();
  if (::read(port_.get(), &byte, 1) != 1) return std::nullopt;
  return byte;
}

void HostCable::check_welcome() const {
  std::array<char, 256> bytes{};
  const ssize_t size = ::recv(port_.get(), bytes.data(), bytes.size(), MSG_PEEK);
  const std::string_view text(bytes.data(), static_cast<std::size_t>(std::max<ssize_t>(size, 0)));
  if (text.starts_with(refusal_mark))
    throw UserError("{}", printable(trim(text.substr(refusal_mark.size()))));
}

bool HostCable::wait_for(short event, Duration limit) const {
  pollfd port{.fd = port_.get(), .events = event};
  const auto milliseconds =
      std::chrono::ceil<std::chrono::milliseconds>(std::min<Duration>(limit, 24h));
  return ::poll(&port, 1, static_cast<int>(milliseconds.count())) > 0;
}

}  // namespace ttyplc
