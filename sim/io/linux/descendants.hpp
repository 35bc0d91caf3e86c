#pragma once

#include <sys/types.h>

#include <vector>

namespace ttyplc::io {

/// Every process that this one starts from now on, and all that those start, daemons included.
class Descendants {
 public:
  Descendants();
  Descendants(const Descendants&) = delete;
  Descendants& operator=(const Descendants&) = delete;
  /// Ends them all: with SIGTERM, and two seconds later with SIGKILL. SIGCHLD must be blocked.
  ~Descendants();

 private:
  [[nodiscard]] std::vector<pid_t> processes() const;

  std::vector<pid_t> inherited_;  ///< children that we had before, such as a shell's `> >(tee)`
};

}  // namespace ttyplc::io
