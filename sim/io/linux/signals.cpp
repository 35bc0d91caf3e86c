#include "sim/io/linux/signals.hpp"

#include <sys/signalfd.h>

#include <csignal>

#include "base/user_error.hpp"

namespace ttyplc::io {

Signals::Signals(bool will_have_child) {
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, SIGINT);
  sigaddset(&set, SIGTERM);
  // Under nohup the hang-up is ignored already, and must stay so.
  if (struct sigaction old{}; sigaction(SIGHUP, nullptr, &old) == 0 && old.sa_handler != SIG_IGN)
    sigaddset(&set, SIGHUP);
  if (will_have_child) {
    for (const int number : {SIGCHLD, SIGQUIT, SIGUSR1, SIGUSR2}) sigaddset(&set, number);
    static_cast<void>(std::signal(SIGCHLD, SIG_DFL));
  }
  // Neither a reader that goes away nor a file at its limit may take the ports with it.
  for (const int number : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(number, SIG_IGN));
  sigprocmask(SIG_BLOCK, &set, nullptr);
  queue_ = Descriptor(signalfd(-1, &set, SFD_NONBLOCK | SFD_CLOEXEC));
  if (!queue_.is_open()) throw UserError("cannot wait for signals: {}", last_error());
}

std::optional<Signals::Signal> Signals::take() const {
  signalfd_siginfo info{};
  if (::read(descriptor(), &info, sizeof info) != sizeof info) return std::nullopt;
  const auto number = static_cast<int>(info.ssi_signo);
  return Signal{number, info.ssi_code == SI_KERNEL && (number == SIGINT || number == SIGQUIT)};
}

void Signals::restore_defaults() {
  // A shell starts a background job with the first two ignored, and they are to be passed on.
  for (const int number : {SIGINT, SIGQUIT, SIGPIPE, SIGXFSZ})
    static_cast<void>(std::signal(number, SIG_DFL));
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
}

}  // namespace ttyplc::io
