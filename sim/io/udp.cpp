#include "sim/io/udp.hpp"

#include <array>

#include <boost/asio/ip/udp.hpp>
#include <boost/asio/post.hpp>

#include "sim/io/asio_socket.hpp"
#include "sim/io/system.hpp"

namespace ttyplc::io {
namespace {

using asio::ip::udp;

class DatagramStream final : public UdpStream {
 public:
  enum class Role : char { server, client };

  DatagramStream(Loop& loop, const udp::endpoint& endpoint, Role role)
      : socket_(executor_of(loop), endpoint.protocol()) {
    close_on_exec(socket_.native_handle());
    socket_.non_blocking(true);
    if (role == Role::server) {
      socket_.bind(endpoint);
    } else {
      socket_.connect(endpoint);
      peer_ = endpoint;
    }
  }

  [[nodiscard]] int local_port() const override { return socket_.local_endpoint().port(); }
  [[nodiscard]] bool has_peer() const override { return peer_.port() != 0; }

  void when_readable(Handler handler) override {
    if (unread_.empty()) {
      wait(udp::socket::wait_read, std::move(handler));
    } else {
      asio::post(socket_.get_executor(), lifetime_.guard(std::move(handler)));
    }
  }

  std::optional<std::size_t> read(std::span<char> buffer) override {
    if (unread_.empty()) {
      std::array<char, 65536> datagram;
      udp::endpoint sender;
      ErrorCode error;
      const std::size_t size = socket_.receive_from(asio::buffer(datagram), sender, 0, error);
      if (error == asio::error::connection_refused) return std::nullopt;
      if (!error) peer_ = sender;
      unread_.assign(datagram.data(), size);
    }
    const std::size_t size = unread_.copy(buffer.data(), buffer.size());
    unread_.erase(0, size);
    return size;
  }

 private:
  /// A datagram that cannot be sent is lost, as on any network. So nothing is ever queued.
  std::size_t write_some(std::string_view bytes) override {
    ErrorCode ignored;
    socket_.send_to(asio::buffer(bytes), peer_, 0, ignored);
    return bytes.size();
  }

  void when_writable(Handler handler) override {
    wait(udp::socket::wait_write, std::move(handler));
  }

  void wait(udp::socket::wait_type event, Handler handler) {
    socket_.async_wait(event,
                       lifetime_.guard([handler = std::move(handler)](ErrorCode) { handler(); }));
  }

  asio::basic_datagram_socket<udp, Executor> socket_;
  udp::endpoint peer_;
  std::string unread_;  ///< the rest of the last datagram
  Lifetime lifetime_;
};

Result<std::unique_ptr<UdpStream>> open_udp(Loop& loop, const SocketAddress& address,
                                            DatagramStream::Role role) try {
  const auto host = resolve_host(loop, address.host);
  if (!host) return tl::unexpected(host.error());
  const udp::endpoint endpoint(*host, static_cast<std::uint16_t>(address.port));
  return std::make_unique<DatagramStream>(loop, endpoint, role);
} catch (const boost::system::system_error& error) {
  return tl::unexpected(error.code().message());
}

}  // namespace

Result<std::unique_ptr<UdpStream>> listen_udp(Loop& loop, const SocketAddress& address) {
  return open_udp(loop, address, DatagramStream::Role::server);
}

Result<std::unique_ptr<Stream>> connect_udp(Loop& loop, const SocketAddress& address) {
  return open_udp(loop, address, DatagramStream::Role::client);
}

}  // namespace ttyplc::io
