// The shim is preloaded into a host, so that ttyplc's ptys act as serial ports. They then take 7
// data bits and parity, have modem lines, and know what is still to be sent. The shim needs only
// the C library. Its state is kept in the pty.

#include <dlfcn.h>
#include <termios.h>

#include <cstdarg>

#include "shim_state.hpp"
#include "termios2.hpp"
#include "wire.hpp"

namespace {

using ttyplc::io::ShimState;
using ttyplc::shim::unsent_bytes;
using ttyplc::shim::wait_until_sent;

constexpr tcflag_t format_bits = CSIZE | PARENB;
constexpr int host_lines = TIOCM_DTR | TIOCM_RTS;
constexpr int plc_lines = TIOCM_CTS | TIOCM_DSR | TIOCM_CAR;

template <class Function>
Function* original(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

int original_ioctl(int descriptor, unsigned long request, void* argument) {
  static auto* const control = original<decltype(ioctl)>("ioctl");
  return control(descriptor, request, argument);
}

/// Does nothing for a descriptor that is not one of our ptys.
bool drain(int descriptor) {
  ShimState state;
  return !state.load(descriptor) || wait_until_sent(descriptor, state.wire_server);
}

/// Gives `set` the settings with 8 bits and no parity, and stores what the host has asked for.
template <class Termios, class Set>
int set_format(int descriptor, Termios* asked, bool drains_first, Set set) {
  if (drains_first && !drain(descriptor)) return -1;
  ShimState state;
  if (asked == nullptr || !state.load(descriptor)) return set(asked);
  auto possible = *asked;
  possible.c_cflag = (asked->c_cflag & ~format_bits) | CS8;
  if (set(&possible) != 0) return -1;
  state.format = static_cast<std::uint16_t>(ShimState::has_format | (asked->c_cflag & format_bits));
  return state.store(descriptor);
}

template <class Termios>
int set_format_by_ioctl(int descriptor, unsigned long request, void* argument) {
  const bool drains_first = request != TCSETS && request != TCSETS2;
  return set_format(
      descriptor, static_cast<Termios*>(argument), drains_first,
      [=](Termios* settings) { return original_ioctl(descriptor, request, settings); });
}

void add_stored_format(int descriptor, tcflag_t& flags) {
  if (ShimState state; state.load(descriptor) && state.format != 0)
    flags = (flags & ~format_bits) | (state.format & format_bits);
}

/// The requests whose argument is one number, and that a pty refuses or answers wrongly.
int serve_uart_request(int descriptor, unsigned long request, int& value, ShimState state) {
  int on = host_lines & ~state.lines_off;
  switch (request) {
    case TIOCOUTQ: value = unsent_bytes(descriptor, state.wire_server); return 0;
    case TIOCSERGETLSR:
      value = unsent_bytes(descriptor, state.wire_server) == 0 ? TIOCSER_TEMT : 0;
      return 0;
    case TIOCMGET: value = on | plc_lines; return 0;
    case TIOCMBIS: on |= value; break;
    case TIOCMBIC: on &= ~value; break;
    default: on = value;
  }
  state.lines_off = static_cast<std::uint16_t>(host_lines & ~on);
  return state.store(descriptor);
}

int serve_ioctl(int descriptor, unsigned long request, void* argument) {
  // The kernel reads only 32 bits. Some hosts pass an int, so the others may be set.
  switch (const auto code = static_cast<std::uint32_t>(request)) {
    case TCSETS:
    case TCSETSW:
    case TCSETSF: return set_format_by_ioctl<KernelTermios>(descriptor, code, argument);
    case TCSETS2:
    case TCSETSW2:
    case TCSETSF2: return set_format_by_ioctl<termios2>(descriptor, code, argument);
    case TCGETS:
    case TCGETS2:
      if (original_ioctl(descriptor, request, argument) != 0) return -1;
      add_stored_format(descriptor, static_cast<KernelTermios*>(argument)->c_cflag);
      return 0;
    case TCSBRK:  // with an argument of 1, this is tcdrain()
    case TCSBRKP:
      if (!drain(descriptor)) return -1;
      break;
    case TIOCOUTQ:
    case TIOCSERGETLSR:
    case TIOCMGET:
    case TIOCMSET:
    case TIOCMBIS:
    case TIOCMBIC:
      if (ShimState state; argument != nullptr && state.load(descriptor))
        return serve_uart_request(descriptor, code, *static_cast<int*>(argument), state);
      break;
    default: break;
  }
  return original_ioctl(descriptor, request, argument);
}

}  // namespace

// The C library's own names for the parameters are reserved.
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)

int tcsetattr(int descriptor, int when, const termios* asked) noexcept {
  return set_format(descriptor, asked, when != TCSANOW, [=](const termios* settings) {
    return original<decltype(tcsetattr)>("tcsetattr")(descriptor, when, settings);
  });
}

int tcgetattr(int descriptor, termios* settings) noexcept {
  if (original<decltype(tcgetattr)>("tcgetattr")(descriptor, settings) != 0) return -1;
  add_stored_format(descriptor, settings->c_cflag);
  return 0;
}

int tcdrain(int descriptor) {
  static auto* const wait = original<decltype(tcdrain)>("tcdrain");
  return drain(descriptor) ? wait(descriptor) : -1;
}

// NOLINTEND(readability-inconsistent-declaration-parameter-name)

// A 32-bit program with a 64-bit time_t calls ioctl() by the second name. The names are given to
// the assembler, because the C library's header would rename our ioctl() in the same way.
extern "C" int shim_ioctl(int descriptor, unsigned long request, ...) noexcept __asm__("ioctl");
extern "C" [[gnu::alias("ioctl")]] int shim_ioctl_time64(int descriptor, unsigned long request,
                                                         ...) noexcept __asm__("__ioctl_time64");

int shim_ioctl(int descriptor, unsigned long request, ...) noexcept {
  va_list more;
  va_start(more, request);
  void* const argument = va_arg(more, void*);
  va_end(more);
  return serve_ioctl(descriptor, request, argument);
}
