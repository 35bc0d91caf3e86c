#include "sim/io/socket.hpp"

#include <algorithm>
#include <cstring>
#include <filesystem>

#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/local/stream_protocol.hpp>

#include "base/text.hpp"
#include "sim/io/asio_socket.hpp"
#include "sim/io/system.hpp"

namespace ttyplc::io {
namespace {

using asio::ip::tcp;

constexpr std::chrono::milliseconds accept_retry_delay{50};

Result<StreamProtocol::endpoint> endpoint_of(Loop& loop, const SocketAddress& address) {
  if (address.is_tcp()) {
    return resolve_host(loop, address.host).map([&](const asio::ip::address& host) {
      return StreamProtocol::endpoint(
          tcp::endpoint(host, static_cast<std::uint16_t>(address.port)));
    });
  }
  constexpr std::size_t max_path_bytes = 107;
  if (address.path.size() > max_path_bytes)
    return failure("a socket's path has {} bytes at most", max_path_bytes);
  return asio::local::stream_protocol::endpoint(address.path);
}

SocketAddress tcp_address_of(const StreamProtocol::endpoint& generic) {
  tcp::endpoint endpoint;
  std::memcpy(endpoint.data(), generic.data(), std::min(generic.size(), endpoint.capacity()));
  return {.host = endpoint.address().to_string(), .port = endpoint.port()};
}

/// Removes a socket's file that a killed process left behind. Returns false if anything else is
/// at the path.
bool remove_stale_socket(const SocketAddress& address) {
  std::error_code ignored;
  const auto file = std::filesystem::symlink_status(address.path, ignored);
  if (!exists(file)) return true;
  if (!is_socket(file) || is_listening_at(address)) return false;
  std::filesystem::remove(address.path, ignored);
  return true;
}

class SocketStream final : public TcpStream {
 public:
  explicit SocketStream(Socket socket) : socket_(std::move(socket)) {
    ErrorCode ignored;
    socket_.non_blocking(true, ignored);
    socket_.set_option(tcp::no_delay(true), ignored);
  }

  void when_readable(Handler handler) override { wait(Socket::wait_read, std::move(handler)); }

  std::optional<std::size_t> read(std::span<char> buffer) override {
    ErrorCode error;
    const std::size_t size = socket_.read_some(asio::buffer(buffer.data(), buffer.size()), error);
    if (error && error != asio::error::would_block) return std::nullopt;
    return size;
  }

  [[nodiscard]] std::string peer() const override {
    ErrorCode error;
    const auto endpoint = socket_.remote_endpoint(error);
    return error ? "an unknown address" : tcp_address_of(endpoint).authority();
  }

  [[nodiscard]] bool has_peer_closed() override {
    return has_peer_finished_sending(socket_.native_handle());
  }

  [[nodiscard]] std::size_t unread_bytes() const override {
    ErrorCode ignored;
    return socket_.available(ignored);
  }

 private:
  std::size_t write_some(std::string_view bytes) override {
    ErrorCode error;
    const std::size_t size = socket_.write_some(asio::buffer(bytes), error);
    return error && error != asio::error::would_block ? bytes.size() : size;
  }

  void when_writable(Handler handler) override { wait(Socket::wait_write, std::move(handler)); }

  void wait(Socket::wait_type event, Handler handler) {
    socket_.async_wait(event,
                       lifetime_.guard([handler = std::move(handler)](ErrorCode) { handler(); }));
  }

  Socket socket_;
  Lifetime lifetime_;
};

}  // namespace

Result<asio::ip::address> resolve_host(Loop& loop, const std::string& host) {
  // "localhost" has two addresses, and not every client tries both.
  if (same_name(host, "localhost")) return asio::ip::address_v4::loopback();
  ErrorCode error;
  const auto found =
      asio::ip::basic_resolver<tcp, Executor>(executor_of(loop)).resolve(host, "0", error);
  if (error) return tl::unexpected(error.message());
  return found.begin()->endpoint().address();
}

Result<Socket> connect_socket(Loop& loop, const SocketAddress& address) try {
  const auto endpoint = endpoint_of(loop, address);
  if (!endpoint) return tl::unexpected(endpoint.error());
  Socket socket(executor_of(loop), endpoint->protocol());
  close_on_exec(socket.native_handle());
  socket.connect(*endpoint);
  return socket;
} catch (const boost::system::system_error& error) {
  return tl::unexpected(error.code().message());
}

SocketAcceptor::SocketAcceptor(Loop& loop, std::function<void(Socket)> on_connection,
                               OnFileLimit on_file_limit)
    : loop_(loop),
      acceptor_(executor_of(loop)),
      on_connection_(std::move(on_connection)),
      on_file_limit_(std::move(on_file_limit)),
      retry_(loop) {}

SocketAcceptor::~SocketAcceptor() {
  std::error_code ignored;
  if (!address_.is_tcp()) std::filesystem::remove(address_.path, ignored);
}

Result<void> SocketAcceptor::listen(const SocketAddress& address) try {
  const auto endpoint = endpoint_of(loop_, address);
  if (!endpoint) return tl::unexpected(endpoint.error());
  if (!address.is_tcp() && !remove_stale_socket(address))
    return failure("something else is there, and is left alone. Choose another path");
  bind(*endpoint, address.is_tcp());

  address_ = address;
  if (address.is_tcp()) {
    address_.port = tcp_address_of(acceptor_.local_endpoint()).port;
  } else {
    // A client may have another working folder, so give the full path if it is not too long.
    const SocketAddress full{.path = std::filesystem::absolute(address.path).lexically_normal()};
    if (endpoint_of(loop_, full)) address_ = full;
  }
  wait();
  return {};
} catch (const boost::system::system_error& error) {
  return tl::unexpected(error.code().message());
}

void SocketAcceptor::bind(const StreamProtocol::endpoint& endpoint, bool is_tcp) {
  acceptor_.open(endpoint.protocol());
  close_on_exec(acceptor_.native_handle());
  if (is_tcp) {
    acceptor_.set_option(Socket::reuse_address(true));
  } else {
    restrict_to_owner(acceptor_.native_handle());
  }
  acceptor_.non_blocking(true);
  // Without this, accept() blocks if a client has given up in the meantime.
  acceptor_.set_option(Socket::enable_connection_aborted(true));
  acceptor_.bind(endpoint);
  acceptor_.listen();
}

/// async_accept() is not used, since it reports the file limit even when no client is waiting.
void SocketAcceptor::wait() {
  acceptor_.async_wait(Socket::wait_read, lifetime_.guard([this](ErrorCode) {
    if (accept()) {
      wait();
    } else {
      retry_.at(WallClock::now() + accept_retry_delay, [this] { wait(); });
    }
  }));
}

bool SocketAcceptor::accept() {
  Socket socket(executor_of(loop_));
  ErrorCode error;
  acceptor_.accept(socket, error);
  if (error == boost::system::errc::too_many_files_open ||
      error == boost::system::errc::too_many_files_open_in_system) {
    on_file_limit_(error.message());
    return false;
  }
  if (!error) socket.non_blocking(true, error);
  if (!error) {
    close_on_exec(socket.native_handle());
    on_connection_(std::move(socket));
  }
  return true;
}

Result<std::unique_ptr<Acceptor>> listen_tcp(
    Loop& loop, const SocketAddress& address,
    std::function<void(std::unique_ptr<TcpStream>)> on_connection,
    Acceptor::OnFileLimit on_file_limit) {
  const auto set_up = [on_connection = std::move(on_connection)](Socket socket) {
    ErrorCode ignored;
    // A small buffer, so that a client that never reads is noticed.
    socket.set_option(Socket::send_buffer_size(16384), ignored);
    detect_dead_peer(socket.native_handle());
    on_connection(std::make_unique<SocketStream>(std::move(socket)));
  };
  auto acceptor = std::make_unique<SocketAcceptor>(loop, set_up, std::move(on_file_limit));
  if (const auto done = acceptor->listen(address); !done) return tl::unexpected(done.error());
  return acceptor;
}

Result<std::unique_ptr<Stream>> connect_tcp(Loop& loop, const SocketAddress& address) {
  auto socket = connect_socket(loop, address);
  if (!socket) return tl::unexpected(socket.error());
  return std::make_unique<SocketStream>(std::move(*socket));
}

bool is_listening_at(const SocketAddress& address) {
  Loop loop;
  return connect_socket(loop, address).has_value();
}

Result<std::string> numeric_host(Loop& loop, const std::string& host) {
  return resolve_host(loop, host).map([](const asio::ip::address& found) {
    return found.to_string();
  });
}

bool is_loopback_name(const std::string& host) {
  ErrorCode not_numeric;
  return same_name(host, "localhost") || host == "::1" ||
         asio::ip::make_address_v4(host, not_numeric).is_loopback();
}

}  // namespace ttyplc::io
