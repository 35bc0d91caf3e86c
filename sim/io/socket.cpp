#include "sim/io/socket.hpp"

#include <arpa/inet.h>
#include <netdb.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <filesystem>

#include "base/text.hpp"
#include "base/user_error.hpp"

namespace ttyplc::io {
namespace {

struct RawAddress {
  sockaddr_storage storage{};
  socklen_t size = sizeof storage;

  sockaddr* get() { return reinterpret_cast<sockaddr*>(&storage); }
  [[nodiscard]] Descriptor new_socket(int flags = 0) const {
    return Descriptor(::socket(storage.ss_family, SOCK_STREAM | SOCK_CLOEXEC | flags, 0));
  }
};

Result<RawAddress> resolve(const SocketAddress& address) {
  RawAddress resolved;
  if (!address.is_tcp()) {
    sockaddr_un file{.sun_family = AF_UNIX};
    if (address.path.size() >= sizeof file.sun_path)
      return failure("a socket's path has {} bytes at most", sizeof file.sun_path - 1);
    std::ranges::copy(address.path, std::begin(file.sun_path));
    std::memcpy(&resolved.storage, &file, resolved.size = sizeof file);
    return resolved;
  }
  // "localhost" has two addresses, and not every client tries both.
  const std::string host = same_name(address.host, "localhost") ? "127.0.0.1" : address.host;
  const addrinfo wanted{.ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  if (const int error =
          getaddrinfo(host.c_str(), std::to_string(address.port).c_str(), &wanted, &found))
    return failure("{}", gai_strerror(error));
  std::memcpy(&resolved.storage, found->ai_addr, resolved.size = found->ai_addrlen);
  freeaddrinfo(found);
  return resolved;
}

/// Its host and its port, in digits.
SocketAddress numeric(RawAddress address) {
  std::array<char, NI_MAXHOST> host{};
  std::array<char, NI_MAXSERV> port{};
  getnameinfo(address.get(), address.size, host.data(), host.size(), port.data(), port.size(),
              NI_NUMERICHOST | NI_NUMERICSERV);
  return {.host = host.data(), .port = static_cast<int>(parse_integer(port.data()).value_or(0))};
}

}  // namespace

ListeningSocket::ListeningSocket(SocketAddress address, bool may_be_public, std::string_view user)
    : user_(user), address_(std::move(address)) {
  if (address_.is_tcp()) {
    listen_on_tcp(may_be_public);
  } else {
    listen_on_file();
  }
}

ListeningSocket::~ListeningSocket() {
  if (!address_.is_tcp()) ::unlink(address_.path.c_str());
}

void ListeningSocket::cannot_listen(std::string_view why) const {
  throw UserError("{} cannot listen at {}: {}", user_, to_string(address_), why);
}

void ListeningSocket::listen_on_file() {
  RawAddress file =
      resolve(address_).or_else([this](const std::string& why) { cannot_listen(why); }).value();
  if (struct stat found{}; ::lstat(address_.path.c_str(), &found) == 0) {
    if (!S_ISSOCK(found.st_mode) || connect_to(address_))
      cannot_listen("something else is there, and is left alone. Choose another path");
    ::unlink(address_.path.c_str());
  }
  socket_ = file.new_socket(SOCK_NONBLOCK);
  // The file takes the socket's mode, so it is at no moment open to others.
  if (!socket_.is_open() || ::fchmod(descriptor(), 0600) != 0 ||
      ::bind(descriptor(), file.get(), file.size) != 0 || ::listen(descriptor(), SOMAXCONN) != 0) {
    cannot_listen(last_error());
  }
  // A client may have another working folder.
  const SocketAddress full{.path = std::filesystem::absolute(address_.path).lexically_normal()};
  if (resolve(full)) address_ = full;
}

void ListeningSocket::listen_on_tcp(bool may_be_public) {
  RawAddress local =
      resolve(address_).or_else([this](const std::string& why) { cannot_listen(why); }).value();
  is_public_ = !is_loopback_name(numeric(local).host);
  if (is_public_ && !may_be_public)
    cannot_listen(
        "other computers could reach it, so it needs a token. Set TTYPLC_TOKEN, or give --token");
  socket_ = local.new_socket(SOCK_NONBLOCK);
  const int yes = 1;
  if (!socket_.is_open() ||
      ::setsockopt(descriptor(), SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes) != 0 ||
      ::bind(descriptor(), local.get(), local.size) != 0 ||
      ::listen(descriptor(), SOMAXCONN) != 0 ||
      ::getsockname(descriptor(), local.get(), &local.size) != 0) {
    cannot_listen(last_error());
  }
  address_.port = numeric(local).port;
}

Result<Descriptor> connect_to(const SocketAddress& address) {
  return resolve(address).and_then([](RawAddress remote) -> Result<Descriptor> {
    Descriptor socket = remote.new_socket();
    if (socket.is_open() && ::connect(socket.get(), remote.get(), remote.size) == 0) return socket;
    return tl::unexpected(last_error());
  });
}

std::string peer_of(int socket) {
  RawAddress peer;
  return ::getpeername(socket, peer.get(), &peer.size) == 0 ? numeric(peer).authority()
                                                            : "somewhere";
}

bool is_loopback_name(const std::string& host) {
  std::array<unsigned char, 4> bytes{};
  return same_name(host, "localhost") || host == "::1" ||
         (inet_pton(AF_INET, host.c_str(), bytes.data()) == 1 && bytes[0] == 127);
}

}  // namespace ttyplc::io
