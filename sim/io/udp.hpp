#pragma once

#include <memory>

#include "base/result.hpp"
#include "base/socket_address.hpp"
#include "sim/io/stream.hpp"

namespace ttyplc::io {

/// A UDP socket. Each write() sends one datagram to the peer. read() gives the bytes of one
/// datagram, in several parts if the buffer is small, and makes its sender the peer.
class UdpStream : public Stream {
 public:
  [[nodiscard]] virtual int local_port() const = 0;
  [[nodiscard]] virtual bool has_peer() const = 0;
};

/// Takes datagrams from any sender.
Result<std::unique_ptr<UdpStream>> listen_udp(Loop& loop, const SocketAddress& address);
/// Talks to this address only. The stream ends if the other computer says that nothing listens.
Result<std::unique_ptr<Stream>> connect_udp(Loop& loop, const SocketAddress& address);

}  // namespace ttyplc::io
