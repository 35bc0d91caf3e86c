// A TCP port, as a serial device server has: raw, or with RFC 2217. It has one host at a time.

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

#include <array>

#include "base/descriptor.hpp"
#include "base/user_error.hpp"
#include "base/wall_clock.hpp"
#include "sim/io/socket.hpp"
#include "sim/ports/port_kinds.hpp"
#include "sim/ports/rfc2217.hpp"
#include "sim/ports/stream.hpp"

namespace ttyplc {
namespace {

// A host that has only closed its own half, as `nc -N` does, still gets its replies for this long.
constexpr Duration linger_time = 2s;
constexpr Duration accept_pause = 100ms;

void tune(int socket) {
  struct Option {
    int level, name, value;
  };
  // A host whose computer or cable has gone says no goodbye. It is given up after ten seconds.
  constexpr std::array<Option, 6> options{{{IPPROTO_TCP, TCP_NODELAY, 1},
                                           {SOL_SOCKET, SO_KEEPALIVE, 1},
                                           {IPPROTO_TCP, TCP_KEEPIDLE, 4},
                                           {IPPROTO_TCP, TCP_KEEPINTVL, 2},
                                           {IPPROTO_TCP, TCP_USER_TIMEOUT, 10'000},
                                           {SOL_SOCKET, SO_SNDBUF, 16384}}};
  for (const auto& [level, name, value] : options)
    ::setsockopt(socket, level, name, &value, sizeof value);
}

bool has_hung_up(int socket) {
  pollfd peer{.fd = socket, .events = POLLRDHUP};
  return ::poll(&peer, 1, 0) > 0;
}

int unread_bytes(int socket) {
  int count = 0;
  ::ioctl(socket, FIONREAD, &count);
  return count;
}

/// A dead host's goodbye waits behind all that it sent, which may take the wire many minutes.
bool may_be_dead(int socket) {
  constexpr int far_ahead = 4096;
  return has_hung_up(socket) || unread_bytes(socket) > far_ahead;
}

class NetworkPort final : public Port {
 public:
  NetworkPort(io::Loop& loop, const PortSpec& spec, Listener& listener)
      : loop_(loop),
        listener_(listener),
        address_{.host = spec.host, .port = spec.number},
        speaks_telnet_(spec.kind == PortSpec::Kind::rfc2217) {
    plug_in();
  }

  [[nodiscard]] std::string address() const override { return address_.authority(); }
  [[nodiscard]] bool is_listening() const override { return host_ != nullptr; }
  [[nodiscard]] std::optional<HostSettings> host_settings() const override {
    return telnet_ ? std::optional(telnet_->settings()) : std::nullopt;
  }

  void deliver(std::string_view bytes) override {
    host_->outbox().send(telnet_ ? Rfc2217::escaped(bytes) : bytes);
    if (host_->has_ended()) linger();
  }

  void resume() override {
    if (!host_) return;
    if (telnet_) send_own(telnet_->show_carrier(listener_.has_carrier()));
    host_->resume();
  }

  void read_remaining() override {
    if (door_ && !host_) accept();
    if (host_) host_->read_remaining();
  }

  void unplug() override {
    host_.reset();
    door_.reset();
  }

  void plug_in() override {
    if (door_) return;
    door_ = std::make_unique<Door>(loop_, address_);
    address_ = door_->socket.address();
    wait_for_host();
  }

 private:
  struct Door {
    Door(io::Loop& loop, const SocketAddress& address)
        : socket(address, true, "a port"), knocks(loop, socket.descriptor()), pause(loop) {}

    io::ListeningSocket socket;
    io::Readiness knocks;
    io::Timer pause;
  };

  void wait_for_host() {
    door_->knocks.when_readable([this] {
      if (accept()) {
        wait_for_host();
      } else {
        door_->pause.at(WallClock::now() + accept_pause, [this] { wait_for_host(); });
      }
    });
  }

  /// False if there was no descriptor to take it with.
  bool accept() {
    Descriptor socket(
        ::accept4(door_->socket.descriptor(), nullptr, nullptr, SOCK_NONBLOCK | SOCK_CLOEXEC));
    if (!socket.is_open()) {
      const bool is_short = errno == EMFILE || errno == ENFILE;
      if (is_short && !was_short_) listener_.on_warning("a host cannot connect: " + last_error());
      was_short_ = is_short;
      return !is_short;
    }
    if (host_ && !may_be_dead(host_->descriptor())) {
      refuse(socket.get());
    } else {
      if (host_) make_way();
      welcome(std::move(socket));
    }
    return true;
  }

  void make_way() {
    host_->read_remaining();
    if (unread_bytes(host_->descriptor()) > 0) {
      listener_.on_warning(
          "the last host was thousands of bytes ahead of the wire. They are dropped, for a new "
          "one");
    }
    see_host_off();
  }

  void refuse(int socket) {
    const std::string why =
        fmt::format("this port has a host already, at {}", io::peer_of(host_->descriptor()));
    listener_.on_warning(fmt::format("{} is turned away: {}", io::peer_of(socket), why));
    const std::string text = fmt::format("{}{}\r\n", refusal_mark, why);
    // What it has sent is read first, or the close would be a reset that loses the text.
    std::array<char, 4096> unwanted;
    ::send(socket, text.data(), text.size(), MSG_NOSIGNAL);
    ::recv(socket, unwanted.data(), unwanted.size(), 0);
  }

  void welcome(Descriptor socket) {
    tune(socket.get());
    if (speaks_telnet_) telnet_.emplace(listener_.format());
    host_ = std::make_unique<Stream>(
        loop_, std::move(socket), listener_, [this](std::string_view bytes) { take(bytes); },
        [this] { linger(); });
  }

  void take(std::string_view bytes) {
    if (!telnet_) {
      listener_.on_bytes(bytes);
      return;
    }
    send_own(telnet_->receive(bytes, [this](std::string_view data) {
      listener_.on_settings(telnet_->settings());
      listener_.on_bytes(data);
    }));
  }

  void send_own(std::string_view bytes) {
    if (!bytes.empty()) host_->outbox().send(bytes);
  }

  void linger() {
    departure_.at(WallClock::now() + linger_time, [this] {
      if (host_ && host_->has_ended()) see_host_off();
    });
  }

  void see_host_off() {
    if (std::exchange(host_, nullptr)) listener_.on_host_left();
  }

  io::Loop& loop_;
  Listener& listener_;
  SocketAddress address_;
  bool speaks_telnet_;
  std::unique_ptr<Door> door_;
  std::unique_ptr<Stream> host_;
  std::optional<Rfc2217> telnet_;
  io::Timer departure_{loop_};
  bool was_short_ = false;
};

}  // namespace

std::unique_ptr<Port> open_network_port(io::Loop& loop, const PortSpec& spec,
                                        Port::Listener& listener) {
  return std::make_unique<NetworkPort>(loop, spec, listener);
}

}  // namespace ttyplc
