#include "sim/ports/terminal_settings.hpp"

#include <termios.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "base/user_error.hpp"
#include "sim/ports/pty_note.hpp"

namespace ttyplc {
namespace {

struct Speed {
  int baud;
  speed_t code;
};

// clang-format off
constexpr std::array<Speed, 15> speeds{{
  {110, B110}, {150, B150}, {300, B300}, {600, B600}, {1200, B1200}, {1800, B1800}, {2400, B2400},
  {4800, B4800}, {9600, B9600}, {19200, B19200}, {38400, B38400}, {57600, B57600},
  {115200, B115200}, {230400, B230400}, {460800, B460800},
}};
// clang-format on

bool is_pty(int descriptor) {
  std::array<char, 64> name{};
  return ttyname_r(descriptor, name.data(), name.size()) == 0 &&
         std::string_view(name.data()).starts_with("/dev/pts/");
}

}  // namespace

void configure_terminal(int descriptor, const SerialFormat& format) {
  const auto* speed = std::ranges::find(speeds, format.baud, &Speed::baud);
  if (speed == speeds.end()) throw UserError("a port cannot be set to {} baud", format.baud);
  termios settings{};
  if (tcgetattr(descriptor, &settings) != 0) throw UserError("that is not a serial port");

  cfmakeraw(&settings);
  cfsetspeed(&settings, speed->code);
  settings.c_cflag &= ~tcflag_t{PARODD | CSTOPB | CRTSCTS};
  settings.c_iflag &= ~tcflag_t{IXOFF | IGNPAR};
  settings.c_cflag |= CREAD;
  if (format.parity == Parity::odd) settings.c_cflag |= PARODD;
  if (format.stop_bits == 2) settings.c_cflag |= CSTOPB;
  // The C library fails a call that asks a pty for these and changes nothing else.
  if (!is_pty(descriptor)) {
    settings.c_cflag |= CLOCAL;
    if (format.data_bits == 7) settings.c_cflag = (settings.c_cflag & ~tcflag_t{CSIZE}) | CS7;
    if (format.parity != Parity::none) settings.c_cflag |= PARENB;
    settings.c_iflag |= INPCK;  // a damaged character then reads as NUL, and spoils its frame
  }
  if (tcsetattr(descriptor, TCSANOW, &settings) != 0) {
    throw UserError("cannot set the port to {}: {}", to_string(format), last_error());
  }
}

void note_format(int descriptor, const SerialFormat& format) {
  PtyNote note;
  if (ioctl(descriptor, TIOCGWINSZ, &note) != 0 || !note.is_ours()) return;
  note.shape = static_cast<std::uint16_t>(PtyNote::has_shape | (format.data_bits == 7 ? CS7 : CS8) |
                                          (format.parity == Parity::none ? 0 : PARENB));
  ioctl(descriptor, TIOCSWINSZ, &note);
}

HostSettings read_host_settings(int pty, const SerialFormat& plc) {
  HostSettings host{plc};
  termios settings{};
  PtyNote note;
  if (tcgetattr(pty, &settings) != 0 || ioctl(pty, TIOCGWINSZ, &note) != 0) return host;

  const auto* speed = std::ranges::find(speeds, cfgetospeed(&settings), &Speed::code);
  host.format.baud = speed == speeds.end() ? 0 : speed->baud;
  host.format.stop_bits = (settings.c_cflag & CSTOPB) != 0 ? 2 : 1;
  const bool is_odd = (settings.c_cflag & PARODD) != 0;
  const bool is_noted = note.is_ours() && note.shape != 0;
  const bool has_parity =
      is_noted ? (note.shape & PARENB) != 0 : is_odd || plc.parity != Parity::none;
  const Parity kind = is_odd ? Parity::odd : Parity::even;
  host.format.parity = has_parity ? kind : Parity::none;
  if (is_noted) host.format.data_bits = 5 + ((note.shape & CSIZE) / CS6);
  if (note.is_ours()) {
    host.has_dtr = (note.lines_off & TIOCM_DTR) == 0;
    host.has_rts = (note.lines_off & TIOCM_RTS) == 0;
  }

  if ((settings.c_iflag & IXON) != 0) host.flow = FlowControl::software;
  if ((settings.c_cflag & CRTSCTS) != 0) host.flow = FlowControl::hardware;
  host.is_cooked =
      (settings.c_lflag & (ECHO | ICANON | ISIG)) != 0 || (settings.c_iflag & ICRNL) != 0;
  return host;
}

}  // namespace ttyplc
