// A UDP port, like that of a serial device server in UDP mode. The bytes of each datagram go onto
// the serial line, and what the PLC sends goes to the latest sender.

#include "base/user_error.hpp"
#include "sim/io/udp.hpp"
#include "sim/ports/channel.hpp"
#include "sim/ports/port_kinds.hpp"

namespace ttyplc {
namespace {

class UdpPort final : public Port {
 public:
  UdpPort(io::Loop& loop, const PortSpec& spec, Listener& listener)
      : loop_(loop), listener_(listener), address_{.host = spec.host, .port = spec.number} {
    plug_in();
  }

  [[nodiscard]] std::string address() const override { return address_.authority(); }
  [[nodiscard]] bool is_listening() const override { return socket_ && socket_->has_peer(); }
  [[nodiscard]] bool wants_whole_replies() const override { return true; }
  void deliver(std::string_view bytes) override { channel_->write(bytes); }

  void resume() override {
    if (channel_) channel_->resume();
  }

  void read_remaining() override {
    if (channel_) channel_->read_remaining();
  }

  void unplug() override {
    channel_.reset();
    socket_.reset();
  }

  void plug_in() override {
    if (socket_) return;
    auto socket = io::listen_udp(loop_, address_);
    if (!socket)
      throw UserError("a port cannot listen at udp:{}: {}", address_.authority(), socket.error());
    socket_ = std::move(*socket);
    address_.port = socket_->local_port();
    channel_ = std::make_unique<Channel>(
        *socket_, listener_, [this](std::string_view bytes) { listener_.on_bytes(bytes); },
        [] {});  // a listening UDP socket never ends
  }

 private:
  io::Loop& loop_;
  Listener& listener_;
  SocketAddress address_;
  std::unique_ptr<io::UdpStream> socket_;
  std::unique_ptr<Channel> channel_;
};

}  // namespace

std::unique_ptr<Port> open_udp_port(io::Loop& loop, const PortSpec& spec,
                                    Port::Listener& listener) {
  return std::make_unique<UdpPort>(loop, spec, listener);
}

}  // namespace ttyplc
