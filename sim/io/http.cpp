#include "sim/io/http.hpp"

#include <unistd.h>

#include <array>

#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/string_body.hpp>

#include "base/json_text.hpp"
#include "base/text.hpp"

namespace ttyplc::io {
namespace {

namespace http = boost::beast::http;
using ErrorCode = boost::system::error_code;

constexpr std::uint32_t largest_head = 65536;
constexpr std::uint64_t largest_response = std::uint64_t{1} << 30U;

/// Gives the parser what it can use of the bytes. Wanting more is no error.
template <class Parser>
ErrorCode put(Parser& parser, std::string& bytes) {
  ErrorCode error;
  bytes.erase(0, parser.put(boost::asio::buffer(bytes), error));
  return error == http::error::need_more ? ErrorCode{} : error;
}

Response refusal_for(ErrorCode error) {
  if (error == http::error::body_limit)
    return Response::error(413, fmt::format("a request may have {} MiB at most", max_request_mib));
  if (error == http::error::header_limit)
    return Response::error(431, "a request's head may have 64 KiB at most");
  return Response::error(400, "this is not an HTTP request: " + error.message());
}

}  // namespace

const std::string* Request::header(const std::string& name) const {
  const auto found = headers.find(name);
  return found == headers.end() ? nullptr : &found->second;
}

Response Response::error(int status, std::string_view why, std::string_view extra_header) {
  return {status, fmt::format("{{\"error\": {}}}\n", json_quoted(trim(why))), extra_header};
}

struct RequestParser::State {
  http::request_parser<http::string_body> parser;
};

RequestParser::RequestParser() : state_(std::make_unique<State>()) {
  state_->parser.header_limit(largest_head);
  state_->parser.body_limit(max_request_mib << 20U);
}

RequestParser::RequestParser(RequestParser&&) noexcept = default;
RequestParser& RequestParser::operator=(RequestParser&&) noexcept = default;
RequestParser::~RequestParser() = default;

tl::expected<RequestParser::Progress, Response> RequestParser::feed(std::string& bytes) {
  auto& parser = state_->parser;
  const bool had_head = parser.is_header_done();
  parser.eager(had_head);
  if (!bytes.empty() && !parser.is_done()) {
    if (const ErrorCode error = put(parser, bytes)) return tl::unexpected(refusal_for(error));
  }
  if (!had_head && parser.is_header_done()) {
    const auto& head = parser.get();
    request_ = {.method = std::string(head.method_string()),
                .target = std::string(head.target()),
                .keeps_alive = head.keep_alive()};
    for (const auto& field : head) {
      std::string& value = request_.headers[lower(std::string(field.name_string()))];
      value += (value.empty() ? "" : ", ") + std::string(field.value());
    }
    return Progress::has_head;
  }
  if (!parser.is_done()) return Progress::wants_more;
  request_.body = std::move(parser.get().body());
  return Progress::has_all;
}

std::string to_bytes(const Request& request) {
  std::string head = fmt::format("{} {} HTTP/1.1\r\n", request.method, request.target);
  for (const auto& [name, value] : request.headers) head += fmt::format("{}: {}\r\n", name, value);
  return fmt::format("{}Content-Length: {}\r\n\r\n{}", head, request.body.size(), request.body);
}

std::string to_bytes(const Response& response, bool keeps_alive) {
  const auto reason =
      http::obsolete_reason(http::int_to_status(static_cast<unsigned>(response.status)));
  return fmt::format(
      "HTTP/1.1 {} {}\r\nContent-Type: application/json\r\nContent-Length: {}\r\nConnection: "
      "{}\r\n{}{}\r\n{}",
      response.status, std::string(reason), response.body.size(),
      keeps_alive ? "keep-alive" : "close", response.extra_header,
      response.extra_header.empty() ? "" : "\r\n", response.body);
}

std::optional<Response> read_response(int socket) {
  http::response_parser<http::string_body> parser;
  parser.body_limit(largest_response);
  parser.eager(true);
  std::string bytes;
  std::array<char, 16384> block{};
  while (!parser.is_done()) {
    const ssize_t size = ::read(socket, block.data(), block.size());
    if (size <= 0) return std::nullopt;
    bytes.append(block.data(), static_cast<std::size_t>(size));
    if (put(parser, bytes)) return std::nullopt;
  }
  return Response{static_cast<int>(parser.get().result_int()), std::move(parser.get().body())};
}

}  // namespace ttyplc::io
