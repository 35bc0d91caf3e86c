// Preloaded into a host, so that ttyplc's ptys take 7 data bits and parity, and have modem lines.
// It needs only the C library. Its state is kept in the pty.

#include <dlfcn.h>
#include <termios.h>

#include <cstdarg>

#include "shim_state.hpp"

namespace {

using ttyplc::io::ShimState;

constexpr tcflag_t format_bits = CSIZE | PARENB;
constexpr int host_lines = TIOCM_DTR | TIOCM_RTS;
constexpr int plc_lines = TIOCM_CTS | TIOCM_DSR | TIOCM_CAR;

template <class Function>
Function* original(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

int serve_modem_lines(int descriptor, unsigned long request, int& lines, ShimState state) {
  int on = host_lines & ~state.lines_off;
  if (request == TIOCMGET) {
    lines = on | plc_lines;
    return 0;
  }
  if (request == TIOCMSET) on = lines;
  if (request == TIOCMBIS) on |= lines;
  if (request == TIOCMBIC) on &= ~lines;
  state.lines_off = static_cast<std::uint16_t>(host_lines & ~on);
  return state.store(descriptor);
}

}  // namespace

// The C library's own names for the parameters are reserved.
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)

int tcsetattr(int descriptor, int when, const termios* asked) noexcept {
  auto* const set = original<decltype(tcsetattr)>("tcsetattr");
  ShimState state;
  if (!state.load(descriptor)) return set(descriptor, when, asked);
  termios possible = *asked;
  possible.c_cflag = (asked->c_cflag & ~format_bits) | CS8;
  if (set(descriptor, when, &possible) != 0) return -1;
  state.format = static_cast<std::uint16_t>(ShimState::has_format | (asked->c_cflag & format_bits));
  return state.store(descriptor);
}

int tcgetattr(int descriptor, termios* settings) noexcept {
  if (original<decltype(tcgetattr)>("tcgetattr")(descriptor, settings) != 0) return -1;
  if (ShimState state; state.load(descriptor) && state.format != 0)
    settings->c_cflag = (settings->c_cflag & ~format_bits) | (state.format & format_bits);
  return 0;
}

int ioctl(int descriptor, unsigned long request, ...) noexcept {
  va_list more;
  va_start(more, request);
  void* const argument = va_arg(more, void*);
  va_end(more);
  const bool is_modem_request =
      request == TIOCMGET || request == TIOCMSET || request == TIOCMBIS || request == TIOCMBIC;
  if (ShimState state; is_modem_request && argument != nullptr && state.load(descriptor))
    return serve_modem_lines(descriptor, request, *static_cast<int*>(argument), state);
  static auto* const control = original<decltype(ioctl)>("ioctl");
  return control(descriptor, request, argument);
}

// NOLINTEND(readability-inconsistent-declaration-parameter-name)
