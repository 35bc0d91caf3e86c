#pragma once

#include <functional>
#include <list>
#include <memory>

#include "base/interface.hpp"
#include "sim/control/guard.hpp"
#include "sim/io/loop.hpp"
#include "sim/io/socket.hpp"

namespace ttyplc::control {

/// A client whose request is being dealt with. The answer may come long after the request.
class Caller : public Interface {
 public:
  [[nodiscard]] virtual bool is_waiting() const = 0;
  virtual void answer(const Response& response) = 0;
};

/// Serves HTTP on the loop. It never blocks, whatever a client does.
class Server {
 public:
  using Handler = std::function<void(const Request&, std::shared_ptr<Caller>)>;

  Server(io::Loop& loop, const SocketAddress& address, std::string token, Handler handler);
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;
  ~Server();

  [[nodiscard]] const SocketAddress& address() const { return socket_.address(); }

 private:
  class Session;

  void accept();
  void make_room();

  io::Loop& loop_;
  std::list<std::shared_ptr<Session>>
      sessions_;  ///< first, so that a client sees its own close last
  io::ListeningSocket socket_;
  Guard guard_;
  Handler handler_;
  io::Readiness arrivals_;
  io::Timer retry_;
};

}  // namespace ttyplc::control
