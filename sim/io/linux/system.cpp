#include "sim/io/system.hpp"

#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sched.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "base/files.hpp"
#include "base/text.hpp"
#include "base/user_error.hpp"

namespace ttyplc::io {
namespace {

/// A hang-up or an error always counts, whatever events are asked for.
bool has_event(Handle socket, short events) {
  pollfd peer{.fd = socket, .events = events};
  return ::poll(&peer, 1, 0) > 0;
}

}  // namespace

std::size_t raise_file_limit(std::size_t wanted) {
  rlimit limit{};
  if (::getrlimit(RLIMIT_NOFILE, &limit) != 0 || limit.rlim_cur >= wanted) return wanted;
  limit.rlim_cur = std::min<rlim_t>(limit.rlim_max, wanted);
  ::setrlimit(RLIMIT_NOFILE, &limit);
  return limit.rlim_cur;
}

double threads_per_core() {
  // "0.20 0.18 0.12 1/80 11206", where the 1 is that number.
  const std::string text = read_file("/proc/loadavg", 1).value_or("");
  const std::vector<std::string> words = words_of(text, "/");
  const double threads = words.size() > 3 ? parse_number(words[3]).value_or(0) : 0;
  return threads / static_cast<double>(sysconf(_SC_NPROCESSORS_ONLN));
}

std::size_t physical_memory() {
  return static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) *
         static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

int usable_cores() {
  cpu_set_t cores{};
  // The call fails only if there are more cores than the set can hold.
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : CPU_SETSIZE;
}

void close_on_exec(Handle socket) { ::fcntl(socket, F_SETFD, FD_CLOEXEC); }

void restrict_to_owner(Handle socket) {
  // bind() gives the file the socket's mode.
  if (::fchmod(socket, 0600) != 0)
    throw UserError("cannot make a socket private: {}", last_error());
}

void detect_dead_peer(Handle socket) {
  struct Option {
    int level, name, value;
  };
  constexpr std::array<Option, 4> options{{{SOL_SOCKET, SO_KEEPALIVE, 1},
                                           {IPPROTO_TCP, TCP_KEEPIDLE, 4},
                                           {IPPROTO_TCP, TCP_KEEPINTVL, 2},
                                           {IPPROTO_TCP, TCP_USER_TIMEOUT, 10'000}}};
  for (const auto& [level, name, value] : options)
    ::setsockopt(socket, level, name, &value, sizeof value);
}

bool has_peer_finished_sending(Handle socket) { return has_event(socket, POLLRDHUP); }
bool has_peer_disconnected(Handle socket) { return has_event(socket, 0); }

}  // namespace ttyplc::io
