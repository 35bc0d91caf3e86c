#include "sim/io/linux/descendants.hpp"

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <filesystem>
#include <map>

#include "base/files.hpp"
#include "base/text.hpp"
#include "base/time.hpp"
#include "base/wall_clock.hpp"

namespace ttyplc::io {
namespace {

constexpr Duration grace_period = 2s;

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

}  // namespace

Descendants::Descendants() {
  if (has_children()) inherited_ = processes();
  // Orphans then become our children, so we can end even a daemon.
  prctl(PR_SET_CHILD_SUBREAPER, 1);
}

Descendants::~Descendants() {
  sigset_t child_signal;
  sigemptyset(&child_signal);
  sigaddset(&child_signal, SIGCHLD);
  const WallTime kill_time = WallClock::now() + grace_period;
  std::vector<pid_t> terminated;
  // The loop has a time limit, because we may not be allowed to signal some process.
  while (WallClock::now() < kill_time + grace_period) {
    while (waitpid(-1, nullptr, WNOHANG) > 0) {
    }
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

std::vector<pid_t> Descendants::processes() const {
  const auto tree = process_tree();
  std::vector<pid_t> found{getpid()};
  for (std::size_t i = 0; i < found.size(); ++i) {
    for (auto [child, end] = tree.equal_range(found[i]); child != end; ++child) {
      if (std::ranges::count(inherited_, child->second) == 0) found.push_back(child->second);
    }
  }
  return {found.begin() + 1, found.end()};
}

}  // namespace ttyplc::io
