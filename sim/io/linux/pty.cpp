#include "sim/io/linux/pty.hpp"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "base/user_error.hpp"
#include "sim/io/linux/shim_state.hpp"
#include "sim/io/system.hpp"

namespace ttyplc::io {
namespace {

[[noreturn]] void throw_no_pty() {
  throw UserError("cannot make a pseudo-terminal: {}", last_error());
}

Descriptor open_pty_side(const char* path, int flags) {
  Descriptor side(::open(path, O_RDWR | O_NOCTTY | O_CLOEXEC | flags));
  if (!side.is_open()) throw_no_pty();
  return side;
}

/// Returns the slave's path.
std::string unlock_slave(int master) {
  std::array<char, 64> name{};
  if (unlockpt(master) != 0 || ptsname_r(master, name.data(), name.size()) != 0) throw_no_pty();
  return name.data();
}

}  // namespace

Pty::Pty(Loop& loop, const SerialFormat& format, std::uint16_t wire_server)
    : master_(open_pty_side("/dev/ptmx", O_NONBLOCK)),
      node_(unlock_slave(master_.get())),
      slave_(open_pty_side(node_.c_str(), 0)),
      watcher_(loop, master_.get(), [this] { on_input(); }),
      next_turn_(loop) {
  configure_terminal(slave_.get(), format, SerialPort::User::host);
  const ShimState blank{.wire_server = wire_server};
  ioctl(slave_.get(), TIOCSWINSZ, &blank);
  // A host may run as any user: a service, or a test that has dropped its privileges.
  fchmod(slave_.get(), 0666);
}

std::uint64_t Pty::device_number() const {
  struct stat node{};
  fstat(slave_.get(), &node);
  return node.st_rdev;
}

std::size_t Pty::unread_bytes() const {
  int count = 0;
  ioctl(master_.get(), TIOCINQ, &count);
  return static_cast<std::size_t>(count);
}

void Pty::when_readable(Handler handler) {
  on_readable_ = std::move(handler);
  // The watcher does not report old input again.
  if (may_have_input_) next_turn_.soon([this] { on_input(); });
}

void Pty::on_input() {
  may_have_input_ = true;
  if (on_readable_) std::exchange(on_readable_, nullptr)();
}

std::optional<std::size_t> Pty::read(std::span<char> buffer) {
  const ssize_t result = ::read(master_.get(), buffer.data(), buffer.size());
  const auto size = static_cast<std::size_t>(std::max<ssize_t>(result, 0));
  may_have_input_ = size == buffer.size();
  return size;
}

std::size_t Pty::write_some(std::string_view bytes) {
  const ssize_t size = ::write(master_.get(), bytes.data(), bytes.size());
  if (size >= 0) return static_cast<std::size_t>(size);
  return errno == EAGAIN ? 0 : bytes.size();
}

void Pty::clear_clocal() const {
  // Unlike tcsetattr(), this changes only one flag. So it cannot undo what a host sets meanwhile.
  const int local = 0;
  ioctl(slave_.get(), TIOCSSOFTCAR, &local);
}

void Pty::reset_host_side() {
  discard_queue();
  tcflush(slave_.get(), TCIFLUSH);
  ioctl(slave_.get(), TIOCNXCL);
  tcflow(slave_.get(), TCOOFF);  // TCOON alone does not restart output that DC3 has stopped
  tcflow(slave_.get(), TCOON);
}

bool Pty::discard_unread_input() const {
  char byte = 0;
  const bool had_any = ::read(master_.get(), &byte, 1) == 1;
  tcflush(master_.get(), TCIFLUSH);
  return had_any;
}

}  // namespace ttyplc::io
