#include "sim/io/client.hpp"

#include <sys/socket.h>

#include <algorithm>
#include <cctype>

#include "base/text.hpp"
#include "base/user_error.hpp"
#include "sim/io/socket.hpp"

namespace ttyplc::io {

Client::Client(SocketAddress address, std::string token)
    : address_(std::move(address)), token_(std::move(token)) {
  auto socket = connect_to(address_);
  if (!socket)
    throw UserError("no simulator answers at {}: {}", to_string(address_), socket.error());
  socket_ = std::move(*socket);
}

Response Client::call(std::string method, std::string target, std::string body) {
  Request request{std::move(method), std::move(target), std::move(body)};
  request.headers["Host"] = address_.is_tcp() ? address_.authority() : "localhost";
  request.headers["Content-Type"] = "application/json";
  if (!token_.empty()) request.headers["Authorization"] = "Bearer " + token_;

  // If sending fails, there may still be a refusal to read.
  const std::string bytes = to_bytes(request);
  for (std::string_view rest = bytes; !rest.empty();) {
    const ssize_t size = ::send(socket_.get(), rest.data(), rest.size(), MSG_NOSIGNAL);
    if (size < 0) break;
    rest.remove_prefix(static_cast<std::size_t>(size));
  }
  auto response = read_response(socket_.get());
  if (!response)
    throw UserError("the simulator at {} went away without an answer", to_string(address_));
  return std::move(*response);
}

void Client::interrupt() const { ::shutdown(socket_.get(), SHUT_RDWR); }

void Client::wait_for_end() const {
  char byte = 0;
  while (::read(socket_.get(), &byte, 1) > 0) {
  }
}

std::string checked_token(std::string token) {
  if (std::ranges::any_of(token, [](char c) { return c <= ' ' || c > '~'; }))
    throw UserError("a token has ASCII letters, digits and signs, and no spaces");
  return token;
}

std::string percent_encoded(std::string_view text) {
  std::string encoded;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    encoded +=
        std::isalnum(byte) != 0 || c == '.' || c == '_' ? std::string(1, c) : '%' + hex(byte, 2);
  }
  return encoded;
}

}  // namespace ttyplc::io
