#pragma once

#include <sys/types.h>

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace ttyplc::io {

/// The host that `run` was given, and every process that it starts. It shares our terminal and our
/// process group, so a debugger or a prompt in it works.
class Command {
 public:
  using Environment = std::map<std::string, std::string>;

  /// Throws UserError if it cannot be started.
  Command(std::vector<std::string> words, const Environment& more);
  Command(const Command&) = delete;
  Command& operator=(const Command&) = delete;
  /// Ends all that is left of it: with SIGTERM, and two seconds later with SIGKILL.
  ~Command();

  void signal(int number) const;
  /// If so, what the keyboard sends reaches it without our help.
  [[nodiscard]] bool shares_our_group() const;
  /// Call after SIGCHLD.
  void reap();
  /// Once it has ended. As a shell gives it, so 128 and more for a signal.
  [[nodiscard]] std::optional<int> status() const { return status_; }

 private:
  [[nodiscard]] std::vector<pid_t> processes() const;

  std::vector<pid_t> inherited_;  ///< children that we had before, as a shell's `> >(tee)` is
  pid_t process_ = 0;
  std::optional<int> status_;
};

}  // namespace ttyplc::io
