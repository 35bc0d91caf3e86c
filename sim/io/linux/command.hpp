#pragma once

#include <sys/types.h>

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "sim/io/linux/descendants.hpp"

namespace ttyplc::io {

/// The command under test. When this is destroyed, it ends, with every process that it has started.
class Command {
 public:
  using Environment = std::map<std::string, std::string>;

  /// Throws UserError if it cannot be started. With an `output` descriptor, it writes there, has no
  /// input, and gets a session of its own. Otherwise it shares our terminal and our process group,
  /// so a debugger or a prompt in it works.
  Command(std::vector<std::string> words, const Environment& extra_environment,
          std::optional<int> output = std::nullopt);

  void signal(int number) const;
  /// If so, signals from the keyboard reach it directly.
  [[nodiscard]] bool shares_our_group() const;
  /// Call after SIGCHLD.
  void reap();
  /// Nothing until it has ended. As in a shell, a signal gives 128 plus the signal's number.
  [[nodiscard]] std::optional<int> status() const { return status_; }

  /// Whether a signal has ended it. A program may also exit with such a status.
  [[nodiscard]] bool has_died_of_signal() const { return has_died_of_signal_; }

 private:
  Descendants descendants_;
  pid_t process_ = 0;
  std::optional<int> status_;
  bool has_died_of_signal_ = false;
};

}  // namespace ttyplc::io
