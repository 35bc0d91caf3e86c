#include "sim/io/linux/command.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <system_error>

#include "base/descriptor.hpp"
#include "base/text.hpp"
#include "base/user_error.hpp"
#include "sim/io/linux/signals.hpp"

namespace ttyplc::io {
namespace {

void detach_from_terminal(int output) {
  setsid();
  const Descriptor nothing(::open("/dev/null", O_RDONLY | O_CLOEXEC));
  dup2(nothing.get(), STDIN_FILENO);
  dup2(output, STDOUT_FILENO);
  dup2(output, STDERR_FILENO);
}

/// Runs in the child. If the command cannot start, errno goes back through the pipe.
[[noreturn]] void exec_command(std::vector<std::string>& words,
                               const Command::Environment& extra_environment, pid_t parent,
                               int pipe) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(1);
  Signals::restore_defaults();
  for (const auto& [name, value] : extra_environment) setenv(name.c_str(), value.c_str(), 1);
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  execvp(arguments.front(), arguments.data());
  const int error = errno;
  _exit(::write(pipe, &error, sizeof error) > 0 ? 127 : 126);
}

}  // namespace

Command::Command(std::vector<std::string> words, const Environment& extra_environment,
                 std::optional<int> output) {
  std::array<int, 2> ends{-1, -1};
  const pid_t self = getpid();
  process_ = pipe2(ends.data(), O_CLOEXEC) == 0 ? fork() : -1;
  int error = errno;
  if (process_ == 0 && output) detach_from_terminal(*output);
  if (process_ == 0) exec_command(words, extra_environment, self, ends[1]);
  ::close(ends[1]);
  const Descriptor report(ends[0]);
  if (process_ > 0 && ::read(report.get(), &error, sizeof error) == 0) return;
  if (process_ > 0) waitpid(process_, nullptr, 0);
  throw UserError("cannot run {}: {}", quote(words.front()),
                  std::generic_category().message(error));
}

void Command::signal(int number) const {
  if (!status_) ::kill(process_, number);
}

bool Command::shares_our_group() const { return getpgid(process_) == getpgrp(); }

void Command::reap() {
  int status = 0;
  for (pid_t ended = 0; (ended = waitpid(-1, &status, WNOHANG)) > 0;) {
    if (ended != process_ || status_) continue;
    has_died_of_signal_ = WIFSIGNALED(status);
    status_ = has_died_of_signal_ ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
  }
}

}  // namespace ttyplc::io
