#pragma once

#include <functional>
#include <memory>

#include <boost/asio/basic_socket_acceptor.hpp>
#include <boost/asio/generic/stream_protocol.hpp>
#include <boost/asio/ip/address.hpp>

#include "sim/io/asio.hpp"
#include "sim/io/socket.hpp"

// What TCP, UDP and HTTP share. For the source files of sim/io only.
namespace ttyplc::io {

/// Either TCP or a Unix socket.
using StreamProtocol = asio::generic::stream_protocol;
using Socket = asio::basic_stream_socket<StreamProtocol, Executor>;

Result<asio::ip::address> resolve_host(Loop& loop, const std::string& host);
/// The result is a blocking socket.
Result<Socket> connect_socket(Loop& loop, const SocketAddress& address);

/// Gives non-blocking sockets. A Unix socket's file is for its owner only, and the destructor
/// removes it.
class SocketAcceptor final : public Acceptor {
 public:
  SocketAcceptor(Loop& loop, std::function<void(Socket)> on_connection, OnFileLimit on_file_limit);
  ~SocketAcceptor() override;

  Result<void> listen(const SocketAddress& address);
  [[nodiscard]] const SocketAddress& address() const override { return address_; }
  void accept_now() override { accept(); }

 private:
  void bind(const StreamProtocol::endpoint& endpoint, bool is_tcp);
  void wait();
  /// Returns false if there was no free descriptor.
  bool accept();

  Loop& loop_;
  asio::basic_socket_acceptor<StreamProtocol, Executor> acceptor_;
  SocketAddress address_;
  std::function<void(Socket)> on_connection_;
  OnFileLimit on_file_limit_;
  Timer retry_;
  Lifetime lifetime_;
};

}  // namespace ttyplc::io
