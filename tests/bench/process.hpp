#pragma once

#include <sys/types.h>

#include <chrono>
#include <string>
#include <vector>

namespace bench {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

/// A child, which is ended with this.
class Process {
 public:
  /// The program lies beside this one, or else on PATH.
  explicit Process(std::vector<std::string> command, const std::string& output = "/dev/null");
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  /// Throws if it fails.
  void wait();

  [[nodiscard]] double peak_memory_mib() const;
  [[nodiscard]] Seconds cpu_time() const;

 private:
  pid_t pid_ = 0;
};

/// Runs `ttyplc test`, and throws if the scenario fails.
void test_scenario(const std::string& yaml);

}  // namespace bench
