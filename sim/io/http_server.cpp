#include "sim/io/http_server.hpp"

#include <algorithm>
#include <list>

#include <boost/asio/post.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/string_body.hpp>
#include <boost/beast/http/write.hpp>

#include "base/text.hpp"
#include "sim/io/asio_socket.hpp"
#include "sim/io/system.hpp"

namespace ttyplc::io {
namespace {

namespace http = boost::beast::http;

constexpr std::size_t max_sessions = 128;
constexpr std::uint32_t max_header_bytes = 64U << 10U;
constexpr std::size_t max_buffered_bytes = 128U << 10U;
constexpr std::size_t read_size = 32U << 10U;

/// Nothing if the error only means that the connection has ended.
std::optional<Response> response_to(ErrorCode error, std::size_t max_body_mib) {
  const bool is_bad_request =
      error.category() == make_error_code(http::error::bad_method).category() &&
      error != http::error::end_of_stream && error != http::error::partial_message;
  if (!is_bad_request) return std::nullopt;
  if (error == http::error::body_limit)
    return Response::error(413, fmt::format("this request may have {} MiB at most", max_body_mib));
  if (error == http::error::header_limit)
    return Response::error(431, "a request's headers may have 64 KiB at most");
  if (error == http::error::buffer_overflow)
    return Response::error(400, "this request has a line without an end");
  return Response::error(400, "this is not an HTTP request: " + error.message());
}

Request without_body(const http::request<http::string_body>& message) {
  Request request{std::string(message.method_string()), std::string(message.target())};
  for (const auto& field : message) {
    std::string& value = request.headers[lower(std::string(field.name_string()))];
    value += (value.empty() ? "" : ", ") + std::string(field.value());
  }
  return request;
}

http::response<http::string_body> message_of(const Response& response, bool keeps_alive,
                                             bool is_head) {
  http::response<http::string_body> message;
  message.result(static_cast<unsigned>(response.status));
  message.set(http::field::content_type, "application/json");
  message.content_length(response.body.size());
  message.set(http::field::connection, keeps_alive ? "keep-alive" : "close");
  if (const std::string_view header = response.extra_header; !header.empty()) {
    const std::size_t colon = header.find(':');
    message.set(header.substr(0, colon), trim(header.substr(colon + 1)));
  }
  if (!is_head) message.body() = response.body;
  return message;
}

/// A body's part in a total of bytes. It may outlive the server.
class CountedBytes {
 public:
  explicit CountedBytes(std::shared_ptr<std::size_t> total) : total_(std::move(total)) {}
  CountedBytes(const CountedBytes&) = delete;
  CountedBytes& operator=(const CountedBytes&) = delete;
  ~CountedBytes() { set(0); }

  void set(std::size_t bytes) { *total_ = *total_ - std::exchange(own_, bytes) + bytes; }
  [[nodiscard]] std::size_t own() const { return own_; }
  [[nodiscard]] std::size_t total() const { return *total_; }

 private:
  std::shared_ptr<std::size_t> total_;
  std::size_t own_ = 0;
};

/// One connection. It takes one request at a time, and does a bounded amount of work in each turn
/// of the loop.
class HttpSession final : public Caller, public std::enable_shared_from_this<HttpSession> {
 public:
  using List = std::list<std::shared_ptr<HttpSession>>;

  /// The session removes itself from `sessions` when it closes.
  HttpSession(Socket socket, bool is_tcp, const HttpServer::Handlers& handlers, List& sessions,
              std::shared_ptr<std::size_t> total_body_bytes)
      : socket_(std::move(socket)),
        is_tcp_(is_tcp),
        handlers_(handlers),
        sessions_(sessions),
        body_bytes_(std::move(total_body_bytes)) {
    buffer_.reserve(read_size);
  }

  [[nodiscard]] bool is_waiting() const override { return state_ == State::waiting; }
  [[nodiscard]] WallTime last_active() const { return last_active_; }

  void read_request() {
    state_ = State::reading;
    parser_ = std::make_unique<http::request_parser<http::string_body>>();
    parser_->header_limit(max_header_bytes);
    parser_->body_limit(UINT64_MAX);  // until the headers have said what the request is
    read_some();
  }

  void answer(const Response& response) override {
    drop_body();
    if (!is_waiting()) return;
    state_ = State::answered;
    response_ = message_of(response, keeps_alive_, parser_->get().method() == http::verb::head);
    // Write it later, because the request may have a port to unplug or plug in first.
    asio::post(socket_.get_executor(), [self = shared_from_this()] { self->write_response(); });
  }

  /// For when the loop has ended. Writes as much of the answer as the socket takes at once.
  void flush() {
    ErrorCode ignored;
    if (state_ == State::answered) http::write(socket_, response_, ignored);
  }

  void close() {
    const auto self = shared_from_this();
    // A whole request counts until the handler has answered it, or has let go of its caller.
    if (state_ == State::reading) drop_body();
    state_ = State::closed;
    ErrorCode ignored;
    socket_.close(ignored);
    sessions_.remove(self);
  }

 private:
  enum class State : char { reading, waiting, answered, writing, lingering, closed };

  /// Wraps a method as a handler that keeps the session alive, and is skipped after close().
  template <class... Arguments>
  auto while_open(void (HttpSession::*method)(Arguments...)) {
    return [self = shared_from_this(), method](Arguments... arguments) {
      if (self->state_ != State::closed) ((*self).*method)(arguments...);
    };
  }

  void read_some() {
    http::async_read_some(socket_, buffer_, *parser_, while_open(&HttpSession::on_read));
  }

  void on_read(ErrorCode error, std::size_t /*size*/) {
    last_active_ = WallClock::now();
    std::optional<Response> refusal = error ? response_to(error, max_body_mib_) : check_headers();
    if (!error && !refusal) refusal = count_body();
    if (refusal) {
      keeps_alive_ = false;
      state_ = State::waiting;
      answer(*refusal);
    } else if (error) {
      close();
    } else if (parser_->is_done()) {
      handle_request();
    } else {
      read_some();
    }
  }

  /// Runs once for each request. The parser stops after the headers until it is made eager.
  std::optional<Response> check_headers() {
    if (!parser_->is_header_done() || parser_->eager()) return std::nullopt;
    parser_->eager(true);
    request_ = without_body(parser_->get());
    std::optional<Response> refusal = handlers_.check_headers(request_);
    max_body_mib_ = handlers_.max_body_mib(request_);
    parser_->body_limit(max_body_mib_ << 20U);
    if (!refusal && parser_->content_length().value_or(0) > max_body_mib_ << 20U)
      refusal = response_to(http::error::body_limit, max_body_mib_);
    if (!refusal && request_.header("expect") != nullptr) {
      // If this is lost, the client sends its body a moment later anyway.
      ErrorCode ignored;
      socket_.write_some(asio::buffer(std::string_view("HTTP/1.1 100 Continue\r\n\r\n")), ignored);
    }
    return refusal;
  }

  /// Clients that stall in the middle of a body must not lock out live ones, so they go first. A
  /// small body is always taken, since the limit on sessions bounds those.
  std::optional<Response> count_body() {
    body_bytes_.set(parser_->get().body().size());
    while (body_bytes_.own() > read_size && body_bytes_.total() > handlers_.max_total_mib << 20U) {
      const auto has_large_part = [this](const auto& session) {
        return session.get() != this && session->state_ == State::reading &&
               session->body_bytes_.own() > read_size;
      };
      const auto idlest = std::ranges::min_element(sessions_, {}, [&](const auto& session) {
        return std::pair(!has_large_part(session), session->last_active());
      });
      if (!has_large_part(*idlest))
        return Response::error(503, "too many large requests are under way. Try again later");
      (*idlest)->close();
    }
    return std::nullopt;
  }

  void drop_body() {
    std::string().swap(parser_->get().body());
    body_bytes_.set(0);
  }

  void handle_request() {
    Request request = std::move(request_);
    request.body = std::move(parser_->get().body());
    keeps_alive_ = parser_->get().keep_alive();
    state_ = State::waiting;
    handlers_.on_request(std::move(request), shared_from_this());
    if (is_waiting()) watch_for_close();
  }

  void write_response() {
    if (state_ != State::answered) return;
    state_ = State::writing;
    http::async_write(socket_, response_, while_open(&HttpSession::on_written));
  }

  void on_written(ErrorCode error, std::size_t /*size*/) {
    response_ = {};
    if (error) {
      close();
    } else if (keeps_alive_) {
      read_request();
    } else {
      // Closing with unread bytes would reset the connection, and the answer could be lost.
      socket_.shutdown(Socket::shutdown_send, error);
      state_ = State::lingering;
      buffer_.clear();
      watch_for_close();
    }
  }

  /// The only way to see a client disconnect is to go on reading.
  void watch_for_close() {
    if (buffer_.size() < max_buffered_bytes && !std::exchange(is_watching_, true))
      socket_.async_wait(Socket::wait_read, while_open(&HttpSession::read_ahead));
  }

  void read_ahead(ErrorCode error) {
    is_watching_ = false;
    const bool is_lingering = state_ == State::lingering;
    if (!is_waiting() && !is_lingering) return;
    last_active_ = WallClock::now();
    const std::size_t room = std::min(read_size, max_buffered_bytes - buffer_.size());
    const std::size_t size = socket_.read_some(buffer_.prepare(room), error);
    if (!is_lingering) buffer_.commit(size);
    if (!error || error == asio::error::would_block) {
      watch_for_close();
    } else if (is_lingering || is_tcp_ || has_peer_disconnected(socket_.native_handle())) {
      // A client that has only finished sending still wants its answer. But TCP does not show the
      // difference, so there it gets only an answer that is ready at once.
      close();
    }
  }

  Socket socket_;
  bool is_tcp_;
  const HttpServer::Handlers& handlers_;
  List& sessions_;
  CountedBytes body_bytes_;
  std::size_t max_body_mib_ = 0;
  State state_ = State::reading;
  boost::beast::flat_buffer buffer_{max_buffered_bytes};
  std::unique_ptr<http::request_parser<http::string_body>> parser_;
  Request request_;
  http::response<http::string_body> response_;
  bool keeps_alive_ = true;
  bool is_watching_ = false;
  WallTime last_active_ = WallClock::now();
};

class BeastServer final : public HttpServer {
 public:
  BeastServer(Loop& loop, Handlers handlers)
      : handlers_(std::move(handlers)),
        acceptor_(std::make_unique<SocketAcceptor>(
            loop, [this](Socket socket) { add_session(std::move(socket)); },
            [this](const std::string&) { close_idlest_session(); })) {}

  // NOLINTNEXTLINE(bugprone-exception-escape): flush() and close() get their errors as codes
  ~BeastServer() override {
    for (const auto& session : sessions_) session->flush();
    // The socket's file goes first, so that it is gone when a client sees its connection close.
    acceptor_.reset();
    while (!sessions_.empty()) sessions_.front()->close();
  }

  Result<void> listen(const SocketAddress& address) { return acceptor_->listen(address); }
  [[nodiscard]] const SocketAddress& address() const override { return acceptor_->address(); }

 private:
  void add_session(Socket socket) {
    if (sessions_.size() >= max_sessions) close_idlest_session();
    sessions_.push_back(std::make_shared<HttpSession>(std::move(socket), address().is_tcp(),
                                                      handlers_, sessions_, total_body_bytes_));
    sessions_.back()->read_request();
  }

  /// Dead clients must not lock out live ones. Clients that wait for an answer are closed last.
  void close_idlest_session() {
    const auto idlest = std::ranges::min_element(sessions_, {}, [](const auto& session) {
      return std::pair(session->is_waiting(), session->last_active());
    });
    if (idlest != sessions_.end()) (*idlest)->close();
  }

  Handlers handlers_;
  HttpSession::List sessions_;
  std::shared_ptr<std::size_t> total_body_bytes_ = std::make_shared<std::size_t>();
  std::unique_ptr<SocketAcceptor> acceptor_;
};

}  // namespace

Result<std::unique_ptr<HttpServer>> serve_http(Loop& loop, const SocketAddress& address,
                                               HttpServer::Handlers handlers) {
  auto server = std::make_unique<BeastServer>(loop, std::move(handlers));
  if (const auto done = server->listen(address); !done) return tl::unexpected(done.error());
  return server;
}

}  // namespace ttyplc::io
