#pragma once

#include <functional>
#include <memory>
#include <string>

#include "base/result.hpp"
#include "base/socket_address.hpp"
#include "sim/io/stream.hpp"

namespace ttyplc::io {

class TcpStream : public Stream {
 public:
  /// The other end's address: "127.0.0.1:40000".
  [[nodiscard]] virtual std::string peer() const = 0;
  /// Whether the other end has finished sending, even if some of its bytes are still unread.
  [[nodiscard]] virtual bool has_peer_closed() = 0;
  [[nodiscard]] virtual std::size_t unread_bytes() const = 0;
};

/// Listens for connections, and accepts them on the loop.
class Acceptor : public Interface {
 public:
  /// Called when the process has no free descriptor for a connection. The acceptor tries again
  /// after a short pause.
  using OnFileLimit = std::function<void(const std::string& error)>;

  /// With the port number that was picked, or a Unix socket's full path.
  [[nodiscard]] virtual const SocketAddress& address() const = 0;
  /// Accepts one pending connection, if there is one, without waiting for the loop.
  virtual void accept_now() = 0;
};

Result<std::unique_ptr<Acceptor>> listen_tcp(
    Loop& loop, const SocketAddress& address,
    std::function<void(std::unique_ptr<TcpStream>)> on_connection,
    Acceptor::OnFileLimit on_file_limit);
/// Blocks until it is connected.
Result<std::unique_ptr<Stream>> connect_tcp(Loop& loop, const SocketAddress& address);

/// Connects, and closes the connection again.
bool is_listening_at(const SocketAddress& address);
/// The numeric address of a host: "127.0.0.1" for "localhost".
Result<std::string> numeric_host(Loop& loop, const std::string& host);
/// Whether this is "localhost" or a numeric loopback address.
bool is_loopback_name(const std::string& host);

}  // namespace ttyplc::io
