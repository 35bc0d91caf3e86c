#include "sim/io/client.hpp"

#include <algorithm>
#include <array>

#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/string_body.hpp>
#include <boost/beast/http/write.hpp>

#include "base/user_error.hpp"
#include "sim/io/asio_socket.hpp"

namespace ttyplc::io {

struct Client::State {
  Loop loop;  ///< never run, since every call blocks
  Socket socket{executor_of(loop)};
  boost::beast::flat_buffer buffer;
};

Client::Client(SocketAddress address, std::string token)
    : address_(std::move(address)), token_(std::move(token)), state_(std::make_unique<State>()) {
  auto socket = connect_socket(state_->loop, address_);
  if (!socket)
    throw UserError("no simulator answers at {}: {}", to_string(address_), socket.error());
  state_->socket = std::move(*socket);
  state_->buffer.reserve(65536);  // or Beast would read 512 bytes at a time
}

Client::~Client() = default;

Response Client::call(const std::string& method, const std::string& target, std::string body) {
  namespace http = boost::beast::http;

  http::request<http::string_body> request;
  request.method_string(method);
  request.target(target);
  request.set(http::field::host, address_.is_tcp() ? address_.authority() : "localhost");
  request.set(http::field::content_type, "application/json");
  if (!token_.empty()) request.set(http::field::authorization, "Bearer " + token_);
  request.content_length(body.size());
  request.body() = std::move(body);

  // If sending fails, there may still be a refusal to read.
  ErrorCode error;
  http::write(state_->socket, request, error);
  http::response_parser<http::string_body> parser;
  parser.body_limit(std::uint64_t{max_message_mib} << 20U);
  http::read(state_->socket, state_->buffer, parser, error);
  if (error)
    throw UserError("the simulator at {} went away without an answer", to_string(address_));
  return {static_cast<int>(parser.get().result_int()), std::move(parser.get().body())};
}

void Client::interrupt() const {
  ErrorCode ignored;
  state_->socket.shutdown(Socket::shutdown_both, ignored);
}

void Client::wait_for_end() const {
  std::array<char, 64> ignored{};
  for (ErrorCode error; !error;) state_->socket.read_some(asio::buffer(ignored), error);
}

std::string checked_token(std::string token) {
  if (std::ranges::any_of(token, [](char c) { return c <= ' ' || c > '~'; }))
    throw UserError("a token has ASCII letters, digits and signs, and no spaces");
  return token;
}

}  // namespace ttyplc::io
