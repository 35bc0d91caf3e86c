#include "sim/io/linux/wire_server.hpp"

#include <unistd.h>

#include <cerrno>

#include "base/user_error.hpp"

namespace ttyplc::io {
namespace {

std::uint16_t bind_to_free_number(int socket) {
  constexpr int numbers = UINT16_MAX;
  for (int tries = 0; socket >= 0 && tries < numbers; ++tries) {
    const auto number = static_cast<std::uint16_t>(1 + ((getpid() + tries) % numbers));
    const sockaddr_un address = wire_server_address(number);
    if (::bind(socket, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0)
      return number;
    if (errno != EADDRINUSE) break;
  }
  throw UserError("cannot make the socket for the shim: {}", last_error());
}

}  // namespace

WireServer::WireServer(Loop& loop)
    : socket_(::socket(AF_UNIX, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0)),
      number_(bind_to_free_number(socket_.get())),
      watcher_(loop, socket_.get(), [this] { answer_queries(); }),
      next_turn_(loop) {}

void WireServer::answer_queries() {
  constexpr int max_queries_in_one_turn = 16;
  for (int count = 0; count < max_queries_in_one_turn; ++count) {
    WireQuery query;
    sockaddr_un sender{};
    socklen_t size = sizeof sender;
    auto* const address = reinterpret_cast<sockaddr*>(&sender);
    if (::recvfrom(socket_.get(), &query, sizeof query, 0, address, &size) < 0) return;
    const auto pty = ptys_.find(query.pty);
    const WireAnswer answer = pty == ptys_.end() ? WireAnswer{} : pty->second();
    ::sendto(socket_.get(), &answer, sizeof answer, MSG_NOSIGNAL, address, size);
  }
  next_turn_.soon([this] { answer_queries(); });
}

}  // namespace ttyplc::io
