#include "sim/io/linux/signals.hpp"

#include <poll.h>
#include <sys/signalfd.h>

#include <algorithm>
#include <csignal>

#include "base/user_error.hpp"

namespace ttyplc::io {

Signals::Signals(bool will_have_child) {
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, SIGINT);
  sigaddset(&set, SIGTERM);
  // Under nohup, SIGHUP is ignored, and it must stay ignored.
  if (struct sigaction old{}; sigaction(SIGHUP, nullptr, &old) == 0 && old.sa_handler != SIG_IGN)
    sigaddset(&set, SIGHUP);
  if (will_have_child) {
    for (const int number : {SIGCHLD, SIGQUIT, SIGUSR1, SIGUSR2}) sigaddset(&set, number);
    static_cast<void>(std::signal(SIGCHLD, SIG_DFL));
  }
  // A closed pipe or a file at its size limit must not end the program.
  for (const int number : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(number, SIG_IGN));
  sigprocmask(SIG_BLOCK, &set, nullptr);
  queue_ = Descriptor(signalfd(-1, &set, SFD_NONBLOCK | SFD_CLOEXEC));
  if (!queue_.is_open()) throw UserError("cannot wait for signals: {}", last_error());
}

std::optional<Signals::Signal> Signals::take() const {
  signalfd_siginfo info{};
  if (::read(queue_.get(), &info, sizeof info) != sizeof info) return std::nullopt;
  const auto number = static_cast<int>(info.ssi_signo);
  if (number == SIGINT || number == SIGTERM || number == SIGHUP) note_stop_signal();
  return Signal{number, info.ssi_code == SI_KERNEL && (number == SIGINT || number == SIGQUIT)};
}

void Signals::wait_until(WallTime time) const {
  const auto left = std::chrono::ceil<std::chrono::milliseconds>(time - WallClock::now());
  pollfd readable{.fd = queue_.get(), .events = POLLIN};
  ::poll(&readable, 1, static_cast<int>(std::clamp<std::int64_t>(left.count(), 0, INT32_MAX)));
}

void Signals::restore_defaults() {
  // A shell starts a background job with the first two ignored, but we pass them on to the child.
  for (const int number : {SIGINT, SIGQUIT, SIGPIPE, SIGXFSZ})
    static_cast<void>(std::signal(number, SIG_DFL));
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
}

SignalWatcher::SignalWatcher(Loop& loop, const Signals& signals,
                             std::function<void(Signals::Signal)> on_signal)
    : watcher_(loop, signals.queue_.get(), [&signals, on_signal = std::move(on_signal)] {
        while (const auto signal = signals.take()) on_signal(*signal);
      }) {}

}  // namespace ttyplc::io
