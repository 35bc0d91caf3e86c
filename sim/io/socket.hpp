#pragma once

#include "base/descriptor.hpp"
#include "base/socket_address.hpp"

namespace ttyplc::io {

/// A socket that listens, and never blocks. Its file is its owner's alone, and goes with it.
class ListeningSocket {
 public:
  /// It refuses an address that other computers could reach, unless `may_be_public`. `user` is
  /// what listens, for messages.
  ListeningSocket(SocketAddress address, bool may_be_public,
                  std::string_view user = "the control API");
  ListeningSocket(const ListeningSocket&) = delete;
  ListeningSocket& operator=(const ListeningSocket&) = delete;
  ~ListeningSocket();

  [[nodiscard]] int descriptor() const { return socket_.get(); }
  /// With a full path, or the port that was picked.
  [[nodiscard]] const SocketAddress& address() const { return address_; }
  [[nodiscard]] bool is_public() const { return is_public_; }

 private:
  void listen_on_file();
  void listen_on_tcp(bool may_be_public);

  [[noreturn]] void cannot_listen(std::string_view why) const;

  std::string_view user_;
  SocketAddress address_;
  Descriptor socket_;
  bool is_public_ = false;
};

/// A socket that blocks.
Result<Descriptor> connect_to(const SocketAddress& address);

/// The far end of a TCP connection: "127.0.0.1:40000".
std::string peer_of(int socket);

/// Whether this is a numeric address of this computer's own, or "localhost".
bool is_loopback_name(const std::string& host);

}  // namespace ttyplc::io
