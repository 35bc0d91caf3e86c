// A TCP port, like that of a serial device server: raw, or with RFC 2217. It has one host at a
// time.

#include <array>

#include "base/user_error.hpp"
#include "base/wall_clock.hpp"
#include "sim/io/socket.hpp"
#include "sim/ports/channel.hpp"
#include "sim/ports/port_kinds.hpp"
#include "sim/ports/rfc2217.hpp"

namespace ttyplc {
namespace {

// A host that has closed only its sending half, as `nc -N` does, still gets replies for this long.
constexpr Duration linger_time = 2s;

/// A dead host's close waits behind all that it sent, and the wire may need minutes for that.
bool may_be_dead(io::TcpStream& socket) {
  constexpr std::size_t far_ahead = 4096;
  return socket.has_peer_closed() || socket.unread_bytes() > far_ahead;
}

class TcpPort final : public Port {
 public:
  TcpPort(io::Loop& loop, const PortSpec& spec, Listener& listener)
      : loop_(loop),
        listener_(listener),
        address_{.host = spec.host, .port = spec.number},
        uses_telnet_(spec.kind == PortSpec::Kind::rfc2217) {
    plug_in();
  }

  [[nodiscard]] std::string address() const override { return address_.authority(); }
  [[nodiscard]] bool is_listening() const override { return host_ != nullptr; }
  [[nodiscard]] std::optional<HostSettings> host_settings() const override {
    return telnet_ ? std::optional(telnet_->settings()) : std::nullopt;
  }

  void deliver(std::string_view bytes) override {
    if (telnet_ && !has_host_sent_) listener_.on_settings(telnet_->settings());
    host_->write(telnet_ ? telnet_->encode(bytes) : bytes);
    if (host_->has_ended()) linger();
  }

  void resume() override {
    if (!host_) return;
    if (telnet_) send_telnet_commands(telnet_->set_carrier(listener_.has_carrier()));
    host_->resume();
  }

  void read_remaining() override {
    if (acceptor_ && !host_) acceptor_->accept_now();
    if (host_) host_->read_remaining();
  }

  void unplug() override {
    disconnect();
    acceptor_.reset();
  }

  void plug_in() override {
    if (acceptor_) return;
    auto acceptor = io::listen_tcp(
        loop_, address_,
        [this](std::unique_ptr<io::TcpStream> socket) { on_connection(std::move(socket)); },
        [this](const std::string& error) {
          if (!std::exchange(is_at_file_limit_, true))
            listener_.on_warning("a host cannot connect: " + error);
        });
    if (!acceptor)
      throw UserError("a port cannot listen at {}: {}", to_string(address_), acceptor.error());
    acceptor_ = std::move(*acceptor);
    address_ = acceptor_->address();
  }

 private:
  void on_connection(std::unique_ptr<io::TcpStream> socket) {
    is_at_file_limit_ = false;
    if (host_ && !may_be_dead(*socket_)) {
      refuse(*socket);
      return;
    }
    if (host_) evict_host();
    if (uses_telnet_) telnet_.emplace(listener_.format());
    has_host_sent_ = false;
    socket_ = std::move(socket);
    host_ = std::make_unique<Channel>(
        *socket_, listener_, [this](std::string_view bytes) { receive(bytes); },
        [this] { linger(); });
  }

  void refuse(io::TcpStream& socket) {
    const std::string why = fmt::format("this port has a host already, at {}", socket_->peer());
    listener_.on_warning(fmt::format("{} is turned away: {}", socket.peer(), why));
    listener_.on_second_host(fmt::format("{} tried to connect while {} was using the port",
                                         socket.peer(), socket_->peer()));
    socket.write(fmt::format("{}{}\r\n", refusal_prefix, why));
    // Closing with unread bytes would reset the connection, and the text could be lost.
    std::array<char, 4096> ignored;
    socket.read(ignored);
  }

  void evict_host() {
    host_->read_remaining();
    if (socket_->unread_bytes() > 0) {
      listener_.on_warning(
          "the last host was thousands of bytes ahead of the wire. They are dropped, for a new "
          "one");
    }
    disconnect();
    listener_.on_host_left();
  }

  void disconnect() {
    host_.reset();
    socket_.reset();
  }

  void receive(std::string_view bytes) {
    if (!telnet_) {
      listener_.on_bytes(bytes);
      return;
    }
    send_telnet_commands(telnet_->receive(bytes, [this](std::string_view data) {
      has_host_sent_ = true;
      listener_.on_settings(telnet_->settings());
      listener_.on_bytes(data);
    }));
  }

  void send_telnet_commands(std::string_view bytes) {
    if (!bytes.empty()) host_->write(bytes);
  }

  void linger() {
    linger_timer_.at(WallClock::now() + linger_time, [this] {
      if (!host_ || !host_->has_ended()) return;
      disconnect();
      listener_.on_host_left();
    });
  }

  io::Loop& loop_;
  Listener& listener_;
  SocketAddress address_;
  bool uses_telnet_;
  std::unique_ptr<io::Acceptor> acceptor_;
  std::unique_ptr<io::TcpStream> socket_;
  std::unique_ptr<Channel> host_;
  std::optional<Rfc2217> telnet_;
  io::Timer linger_timer_{loop_};
  bool has_host_sent_ = false;  ///< any serial data over Telnet
  bool is_at_file_limit_ = false;
};

}  // namespace

std::unique_ptr<Port> open_tcp_port(io::Loop& loop, const PortSpec& spec,
                                    Port::Listener& listener) {
  return std::make_unique<TcpPort>(loop, spec, listener);
}

}  // namespace ttyplc
