#include "sim/io/linux/command.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <filesystem>

#include "base/descriptor.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "base/user_error.hpp"
#include "base/wall_clock.hpp"
#include "sim/io/linux/signals.hpp"
#include "sim/io/loop.hpp"

namespace ttyplc::io {
namespace {

using namespace std::chrono_literals;

constexpr auto grace_period = 2s;

/// Maps each process to its children.
std::multimap<pid_t, pid_t> process_tree() {
  std::multimap<pid_t, pid_t> tree;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator("/proc", ignored)) {
    const auto process = parse_digits(entry.path().filename().string(), 10);
    // "PID (NAME) STATE PARENT …", where the name may have anything in it.
    const std::string stat = process ? read_file(entry.path() / "stat", 1).value_or("") : "";
    const auto fields = split(std::string_view(stat).substr(stat.rfind(')') + 1), ' ');
    if (process && fields.size() > 2)
      tree.emplace(static_cast<pid_t>(parse_integer(fields[2]).value_or(0)),
                   static_cast<pid_t>(*process));
  }
  return tree;
}

bool has_children() {
  siginfo_t ignored{};
  return waitid(P_ALL, 0, &ignored, WEXITED | WNOHANG | WNOWAIT) == 0;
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

Command::Command(std::vector<std::string> words, const Environment& extra_environment) {
  if (has_children()) inherited_ = processes();
  // Orphans then become our children, so we can end even a daemon.
  prctl(PR_SET_CHILD_SUBREAPER, 1);

  std::array<int, 2> ends{-1, -1};
  const pid_t self = getpid();
  process_ = pipe2(ends.data(), O_CLOEXEC) == 0 ? fork() : -1;
  int error = errno;
  if (process_ == 0) exec_command(words, extra_environment, self, ends[1]);
  ::close(ends[1]);
  const Descriptor report(ends[0]);
  if (process_ > 0 && ::read(report.get(), &error, sizeof error) == 0) return;
  if (process_ > 0) waitpid(process_, nullptr, 0);
  throw UserError("cannot run {}: {}", quote(words.front()),
                  std::generic_category().message(error));
}

Command::~Command() {
  sigset_t child_signal;
  sigemptyset(&child_signal);
  sigaddset(&child_signal, SIGCHLD);
  const WallTime kill_time = WallClock::now() + grace_period;
  std::vector<pid_t> terminated;
  // The loop has a time limit, because we may not be allowed to signal some process.
  while (WallClock::now() < kill_time + grace_period) {
    reap();
    const std::vector<pid_t> left = has_children() ? processes() : std::vector<pid_t>{};
    if (left.empty()) return;
    for (const pid_t process : left) {
      if (WallClock::now() >= kill_time) {
        ::kill(process, SIGKILL);
      } else if (std::ranges::count(terminated, process) == 0) {
        ::kill(terminated.emplace_back(process), SIGTERM);
      }
    }
    const timespec pause{.tv_nsec = std::chrono::nanoseconds{20ms}.count()};
    sigtimedwait(&child_signal, nullptr, &pause);
  }
}

std::vector<pid_t> Command::processes() const {
  const auto tree = process_tree();
  std::vector<pid_t> found{getpid()};
  for (std::size_t i = 0; i < found.size(); ++i) {
    for (auto [child, end] = tree.equal_range(found[i]); child != end; ++child) {
      if (std::ranges::count(inherited_, child->second) == 0) found.push_back(child->second);
    }
  }
  return {found.begin() + 1, found.end()};
}

void Command::signal(int number) const {
  if (!status_) ::kill(process_, number);
}

bool Command::shares_our_group() const { return getpgid(process_) == getpgrp(); }

void Command::reap() {
  int status = 0;
  for (pid_t ended = 0; (ended = waitpid(-1, &status, WNOHANG)) > 0;) {
    if (ended == process_ && !status_)
      status_ = WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
  }
}

}  // namespace ttyplc::io
