#include "sim/io/linux/terminal_settings.hpp"

#include <fcntl.h>
#include <linux/serial.h>
#include <sys/file.h>
#include <termios.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "base/descriptor.hpp"
#include "base/text.hpp"
#include "base/user_error.hpp"
#include "sim/io/linux/shim_state.hpp"
#include "sim/io/linux/termios2.hpp"
#include "sim/io/system.hpp"

namespace ttyplc::io {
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

/// Stores the data bits and parity in one of ttyplc's own ptys, as the shim does for other hosts.
void store_format_in_pty(int descriptor, const SerialFormat& format) {
  ShimState state;
  if (!state.load(descriptor)) return;
  state.format =
      static_cast<std::uint16_t>(ShimState::has_format | (format.data_bits == 7 ? CS7 : CS8) |
                                 (format.parity == Parity::none ? 0 : PARENB));
  static_cast<void>(state.store(descriptor));  // without it, the port only sees less
}

/// Otherwise an FTDI adapter holds received bytes for 16 ms. Not every driver has this setting.
void ask_for_low_latency(int descriptor) {
  serial_struct driver{};
  if (::ioctl(descriptor, TIOCGSERIAL, &driver) != 0) return;
  driver.flags |= static_cast<int>(ASYNC_LOW_LATENCY);
  ::ioctl(descriptor, TIOCSSERIAL, &driver);
}

std::string_view advice_after_failed_open(SerialPort::User user) {
  if (errno == EACCES) return ". Join the group that owns it, such as dialout";
  return errno == ENOENT && user == SerialPort::User::host ? ". Is `ttyplc run` serving it?" : "";
}

}  // namespace

void configure_terminal(Handle terminal, const SerialFormat& format, SerialPort::User user) {
  const auto* speed = std::ranges::find(speeds, format.baud, &Speed::baud);
  if (speed == speeds.end()) throw UserError("a port cannot be set to {} baud", format.baud);
  termios settings{};
  if (tcgetattr(terminal, &settings) != 0) throw UserError("that is not a serial port");

  cfmakeraw(&settings);
  cfsetspeed(&settings, speed->code);
  settings.c_cflag &= ~tcflag_t{PARODD | CSTOPB | CRTSCTS};
  settings.c_iflag &= ~tcflag_t{IXOFF | IGNPAR};
  if (user == SerialPort::User::simulator) settings.c_iflag |= PARMRK | INPCK;
  settings.c_cflag |= CREAD;
  if (format.parity == Parity::odd) settings.c_cflag |= PARODD;
  if (format.stop_bits == 2) settings.c_cflag |= CSTOPB;
  // The C library fails a call that asks a pty for 7 bits or parity, and changes nothing else.
  if (!is_pty(terminal)) {
    settings.c_cflag |= CLOCAL;
    if (format.data_bits == 7) settings.c_cflag = (settings.c_cflag & ~tcflag_t{CSIZE}) | CS7;
    if (format.parity != Parity::none) settings.c_cflag |= PARENB;
    settings.c_iflag |= INPCK;
  }
  // What is still in the chip's FIFO must leave at the old baud rate.
  const int when = user == SerialPort::User::simulator ? TCSADRAIN : TCSANOW;
  if (tcsetattr(terminal, when, &settings) != 0) {
    throw UserError("cannot set the port to {}: {}", to_string(format), last_error());
  }
}

Handle open_serial_device(const std::string& path, const SerialFormat& format,
                          SerialPort::User user) {
  Descriptor device(::open(path.c_str(), O_RDWR | O_NOCTTY | O_CLOEXEC | O_NONBLOCK));
  if (!device.is_open()) {
    const std::string_view advice = advice_after_failed_open(user);
    throw UserError("cannot open {}: {}{}", printable(path), last_error(), advice);
  }
  if (isatty(device.get()) == 0) throw UserError("{} is not a serial port", printable(path));
  if (user == SerialPort::User::simulator && ::flock(device.get(), LOCK_EX | LOCK_NB) != 0)
    throw UserError("{} is in use by another program", printable(path));
  configure_terminal(device.get(), format, user);
  ask_for_low_latency(device.get());
  if (user == SerialPort::User::host) store_format_in_pty(device.get(), format);
  ::tcflush(device.get(), TCIFLUSH);
  return device.release();
}

bool has_unread_input(Handle terminal) {
  int count = 0;
  return ::ioctl(terminal, TIOCINQ, &count) == 0 && count > 0;
}

bool has_unsent_output(Handle terminal) {
  int count = 0;
  return ::ioctl(terminal, TIOCOUTQ, &count) == 0 && count > 0;
}

std::optional<TerminalSettings> read_terminal_settings(int pty, bool has_shim) {
  termios2 settings{};  // has the baud rate as a number, however the host has set it
  ShimState state;
  if (ioctl(pty, TCGETS2, &settings) != 0 || (has_shim && ioctl(pty, TIOCGWINSZ, &state) != 0))
    return std::nullopt;

  TerminalSettings host;
  if (settings.c_ospeed >= 50 && settings.c_ospeed <= 4'000'000)
    host.baud = static_cast<int>(settings.c_ospeed);
  host.stop_bits = (settings.c_cflag & CSTOPB) != 0 ? 2 : 1;
  host.is_parity_odd = (settings.c_cflag & PARODD) != 0;
  if (state.is_ours() && state.format != 0) {
    host.data_bits = 5 + ((state.format & CSIZE) / CS6);
    host.has_parity = (state.format & PARENB) != 0;
  }
  if (state.is_ours()) {
    host.has_dtr = (state.lines_off & TIOCM_DTR) == 0;
    host.has_rts = (state.lines_off & TIOCM_RTS) == 0;
  }

  if ((settings.c_iflag & IXON) != 0) host.flow = FlowControl::software;
  if ((settings.c_cflag & CRTSCTS) != 0) host.flow = FlowControl::hardware;
  host.is_cooked =
      (settings.c_lflag & (ECHO | ICANON | ISIG)) != 0 || (settings.c_iflag & ICRNL) != 0;
  return host;
}

}  // namespace ttyplc::io
