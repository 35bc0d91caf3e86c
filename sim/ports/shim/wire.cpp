#include "wire.hpp"

#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <ctime>

#include "wire_query.hpp"

namespace ttyplc::shim {
namespace {

// A simulator that is stopped in a debugger must not hold its host for ever.
constexpr int answer_timeout_s = 2;

bool send_query(int socket, int pty, std::uint16_t server) {
  const sockaddr_un address = io::wire_server_address(server);
  const sockaddr any_name{.sa_family = AF_UNIX};
  const timeval timeout{.tv_sec = answer_timeout_s};
  struct stat node{};
  if (fstat(pty, &node) != 0 || bind(socket, &any_name, sizeof any_name.sa_family) != 0 ||
      connect(socket, reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0 ||
      setsockopt(socket, SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof timeout) != 0)
    return false;
  const io::WireQuery query{node.st_rdev};
  return send(socket, &query, sizeof query, MSG_NOSIGNAL) == sizeof query;
}

/// The wait also ends if the pty hangs up, as it does when the simulator dies.
void wait_for_answer(int socket, int pty) {
  std::array<pollfd, 2> either{{{.fd = socket, .events = POLLIN}, {.fd = pty}}};
  const std::time_t deadline = std::time(nullptr) + answer_timeout_s;
  while (poll(either.data(), either.size(), answer_timeout_s * 1000) < 0 && errno == EINTR &&
         std::time(nullptr) <= deadline) {
  }
}

/// With no answer, nothing is unsent.
io::WireAnswer ask(int pty, std::uint16_t server) {
  io::WireAnswer answer;
  if (server == 0) return answer;
  const int error = errno;
  // A socket that stayed open could be closed by the host, or be shared by its threads.
  if (const int own = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0); own >= 0) {
    if (send_query(own, pty, server)) {
      wait_for_answer(own, pty);
      recv(own, &answer, sizeof answer, MSG_DONTWAIT);
    }
    close(own);
  }
  errno = error;
  return answer;
}

}  // namespace

int unsent_bytes(int pty, std::uint16_t server) {
  return static_cast<int>(ask(pty, server).unsent_bytes);
}

bool wait_until_sent(int pty, std::uint16_t server) {
  while (const std::uint32_t pause_us = ask(pty, server).ask_again_in_us) {
    constexpr std::uint32_t us_per_s = 1'000'000;
    const timespec pause{pause_us / us_per_s, static_cast<long>(pause_us % us_per_s) * 1000};
    pollfd hang_up{.fd = pty};
    const int events = ppoll(&hang_up, 1, &pause, nullptr);
    if (events > 0) errno = EIO;
    if (events != 0) return false;
  }
  return true;
}

}  // namespace ttyplc::shim
