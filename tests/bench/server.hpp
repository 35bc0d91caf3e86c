#pragma once

#include <sys/types.h>

#include <chrono>
#include <string>
#include <string_view>
#include <vector>

namespace bench {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

/// A request, and the reply that it must get.
struct Exchange {
  std::string request;
  std::string reply;
};

/// Runs a program that lies beside this one, and throws if it fails.
void run_to_end(std::vector<std::string> command);

/// A child process that serves a pty, and the one host that talks to it.
class Server {
 public:
  /// The program lies beside this one. "{link}" in an argument becomes the link's path.
  explicit Server(std::vector<std::string> command);
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;
  ~Server();

  /// Opens the port, as soon as it is there.
  void connect();
  void disconnect();
  /// Throws if the reply is not the right one.
  void ask(const Exchange& exchange) const;

  [[nodiscard]] double peak_memory_mib() const;
  [[nodiscard]] Seconds cpu_time() const;

 private:
  std::string link_;
  pid_t pid_ = 0;
  int port_ = -1;
};

}  // namespace bench
