#include "sim/ports/pty.hpp"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>

#include <array>
#include <cstdlib>

#include "base/user_error.hpp"
#include "sim/ports/pty_note.hpp"
#include "sim/ports/terminal_settings.hpp"

namespace ttyplc {

Pty::Pty(const SerialFormat& format)
    : master_(posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC | O_NONBLOCK)) {
  std::array<char, 64> name{};
  if (master_.is_open() && unlockpt(master()) == 0 &&
      ptsname_r(master(), name.data(), name.size()) == 0) {
    slave_ = Descriptor(::open(name.data(), O_RDWR | O_NOCTTY | O_CLOEXEC));
  }
  if (!slave_.is_open()) throw UserError("cannot make a pseudo-terminal: {}", last_error());
  node_ = name.data();
  configure_terminal(slave_.get(), format);
  clear_note();
  // A host may run as any user: a service, or a test that has dropped its privileges.
  fchmod(slave_.get(), 0666);
}

void Pty::rearm() const {
  // Unlike tcsetattr, this changes the one flag, and so cannot undo what a host sets meanwhile.
  const int local = 0;
  ioctl(slave_.get(), TIOCSSOFTCAR, &local);
}

void Pty::forget_host() const {
  tcflush(slave_.get(), TCIFLUSH);
  ioctl(slave_.get(), TIOCNXCL);
  tcflow(slave_.get(), TCOOFF);  // a stop by DC3 is lifted only as a stop by this is
  tcflow(slave_.get(), TCOON);
}

void Pty::clear_note() const {
  const PtyNote blank;
  ioctl(slave_.get(), TIOCSWINSZ, &blank);
}

bool Pty::discard_unread_input() const {
  char byte = 0;
  const bool had_any = ::read(master(), &byte, 1) == 1;
  tcflush(master(), TCIFLUSH);
  return had_any;
}

}  // namespace ttyplc
