#include "sim/control/server.hpp"

#include <poll.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>

#include "base/descriptor.hpp"
#include "base/text.hpp"
#include "base/wall_clock.hpp"

namespace ttyplc::control {
namespace {

constexpr std::size_t max_sessions = 128;
constexpr std::size_t max_bytes_ahead = std::size_t{128} << 10U;

}  // namespace

/// One connection. It takes one request at a time, and does a bounded amount of work in each turn.
class Server::Session final : public Caller, public std::enable_shared_from_this<Session> {
 public:
  Session(Server& server, Descriptor socket)
      : server_(server),
        socket_(std::move(socket)),
        readiness_(std::make_unique<io::Readiness>(server.loop_, socket_.get())),
        next_turn_(server.loop_) {
    wait_to_read();
  }

  [[nodiscard]] bool is_waiting() const override { return state_ == State::waiting; }
  [[nodiscard]] bool is_closed() const { return state_ == State::closed; }
  [[nodiscard]] WallTime last_heard() const { return last_heard_; }

  void answer(const Response& response) override {
    if (!is_waiting()) return;
    state_ = State::writing;
    unsent_ = io::to_bytes(response, keeps_alive_);
    sent_ = 0;
    // Not at once: whatever led to this may have a port to remove or to bring back first.
    next_turn_.soon([this] { write(); });
  }

  /// The loop has ended, so this is the last chance.
  void flush() {
    if (state_ == State::writing && !unsent_.empty()) write();
  }

  void close() {
    state_ = State::closed;
    readiness_.reset();
    socket_ = Descriptor();
    parser_ = {};
    unread_ = unsent_ = {};
  }

 private:
  enum class State : char { reading, waiting, writing, lingering, closed };

  void wait_to_read() {
    if (is_closed() || has_ended_ || is_awaiting_bytes_ || unread_.size() >= max_bytes_ahead)
      return;
    is_awaiting_bytes_ = true;
    readiness_->when_readable([this] { read(); });
  }

  void read() {
    is_awaiting_bytes_ = false;
    last_heard_ = WallClock::now();
    std::array<char, 32768> block{};
    const ssize_t size = ::recv(socket_.get(), block.data(), block.size(), 0);
    if (size > 0 && state_ != State::lingering)
      unread_.append(block.data(), static_cast<std::size_t>(size));
    has_ended_ = size == 0 || (size < 0 && errno != EAGAIN && errno != EINTR);
    if (has_ended_ && (state_ == State::lingering || has_gone())) close();
    parse();
  }

  /// A client that has only finished writing still wants its answer. On TCP the two look alike, so
  /// there it gets only one that is ready.
  [[nodiscard]] bool has_gone() const {
    pollfd peer{.fd = socket_.get()};
    return server_.guard_.is_tcp ? is_waiting() : ::poll(&peer, 1, 0) > 0;
  }

  void parse() {
    using enum io::RequestParser::Progress;
    while (state_ == State::reading) {
      const auto progress = parser_.feed(unread_);
      if (!progress) {
        refuse(progress.error());
      } else if (*progress == has_head) {
        admit(parser_.request());
      } else if (*progress == has_all) {
        const io::RequestParser whole = std::exchange(parser_, {});
        keeps_alive_ = whole.request().keeps_alive && whole.request().method != "HEAD";
        state_ = State::waiting;
        server_.handler_(whole.request(), shared_from_this());
      } else if (has_ended_) {
        close();
      } else if (unread_.size() >= max_bytes_ahead) {
        refuse(Response::error(400, "this request has a line without an end"));
      } else {
        break;
      }
    }
    wait_to_read();
  }

  void admit(const Request& head) {
    if (const auto refusal = server_.guard_.refusal_for(head)) {
      refuse(*refusal);
    } else if (head.header("expect") != nullptr) {
      // If this is lost, the client sends its body a moment later all the same.
      constexpr std::string_view go_on = "HTTP/1.1 100 Continue\r\n\r\n";
      ::send(socket_.get(), go_on.data(), go_on.size(), MSG_NOSIGNAL);
    }
  }

  void refuse(const Response& response) {
    keeps_alive_ = false;
    state_ = State::waiting;
    answer(response);
  }

  void write() {
    if (is_closed()) return;
    const ssize_t size =
        ::send(socket_.get(), &unsent_[sent_], unsent_.size() - sent_, MSG_NOSIGNAL);
    sent_ += static_cast<std::size_t>(std::max<ssize_t>(size, 0));
    if (size < 0 && errno != EAGAIN && errno != EINTR) {
      close();
    } else if (sent_ < unsent_.size()) {
      readiness_->when_writable([this] { write(); });
    } else {
      unsent_ = {};
      next_turn_.soon([this] { finish_exchange(); });
    }
  }

  void finish_exchange() {
    if (is_closed()) return;
    if (keeps_alive_) {
      state_ = State::reading;
      parse();
    } else if (has_ended_) {
      close();
    } else {
      // Closing with bytes unread would reset the connection, and the answer could be lost.
      ::shutdown(socket_.get(), SHUT_WR);
      state_ = State::lingering;
      unread_.clear();
      wait_to_read();
    }
  }

  Server& server_;
  Descriptor socket_;
  std::unique_ptr<io::Readiness> readiness_;
  io::Timer next_turn_;
  State state_ = State::reading;
  io::RequestParser parser_;
  std::string unread_;
  std::string unsent_;
  std::size_t sent_ = 0;
  bool keeps_alive_ = true;
  bool is_awaiting_bytes_ = false;
  bool has_ended_ = false;  ///< the client sends no more
  WallTime last_heard_ = WallClock::now();
};

Server::Server(io::Loop& loop, const SocketAddress& address, std::string token, Handler handler)
    : loop_(loop),
      socket_(address, !token.empty()),
      guard_{address.is_tcp(), socket_.is_public(), std::move(token)},
      handler_(std::move(handler)),
      arrivals_(loop, socket_.descriptor()),
      retry_(loop) {
  arrivals_.when_readable([this] { accept(); });
}

Server::~Server() {
  for (const auto& session : sessions_) session->flush();
}

void Server::accept() {
  std::erase_if(sessions_, [](const auto& session) { return session->is_closed(); });
  Descriptor client(
      ::accept4(socket_.descriptor(), nullptr, nullptr, SOCK_NONBLOCK | SOCK_CLOEXEC));
  const bool lacks_descriptors = !client.is_open() && (errno == EMFILE || errno == ENFILE);
  if (lacks_descriptors || (client.is_open() && sessions_.size() >= max_sessions)) make_room();
  if (client.is_open()) sessions_.push_back(std::make_shared<Session>(*this, std::move(client)));

  if (lacks_descriptors) {
    retry_.at(WallClock::now() + std::chrono::milliseconds{50}, [this] { accept(); });
  } else {
    arrivals_.when_readable([this] { accept(); });
  }
}

/// Dead clients must not lock out live ones, so the one that has been silent longest goes.
void Server::make_room() {
  const auto stalest = std::ranges::min_element(sessions_, {}, [](const auto& session) {
    return std::pair(session->is_waiting(), session->last_heard());
  });
  if (stalest != sessions_.end()) (*stalest)->close();
}

}  // namespace ttyplc::control
