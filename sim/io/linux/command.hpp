#pragma once

#include <sys/types.h>

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace ttyplc::io {

/// The command under test, and every process that it starts. It shares our terminal and our process
/// group, so a debugger or a prompt in it works.
class Command {
 public:
  using Environment = std::map<std::string, std::string>;

  /// Throws UserError if it cannot be started.
  Command(std::vector<std::string> words, const Environment& extra_environment);
  Command(const Command&) = delete;
  Command& operator=(const Command&) = delete;
  /// Ends all of its processes: with SIGTERM, and two seconds later with SIGKILL.
  ~Command();

  void signal(int number) const;
  /// If so, signals from the keyboard reach it directly.
  [[nodiscard]] bool shares_our_group() const;
  /// Call after SIGCHLD.
  void reap();
  /// Nothing until it has ended. As in a shell, a signal gives 128 plus the signal's number.
  [[nodiscard]] std::optional<int> status() const { return status_; }

 private:
  [[nodiscard]] std::vector<pid_t> processes() const;

  std::vector<pid_t> inherited_;  ///< children that we had before, such as a shell's `> >(tee)`
  pid_t process_ = 0;
  std::optional<int> status_;
};

}  // namespace ttyplc::io
