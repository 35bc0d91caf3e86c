#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include <tl/expected.hpp>

// HTTP messages, to and from bytes. Beast does the parsing, behind a header that is quick to
// compile.
namespace ttyplc::io {

inline constexpr std::size_t max_request_mib = 16;

struct Request {
  std::string method;
  std::string target;
  std::string body;
  std::map<std::string, std::string> headers;  ///< by their names in lower case
  bool keeps_alive = true;

  /// Null if it has none.
  [[nodiscard]] const std::string* header(const std::string& name) const;
};

struct Response {
  int status = 200;
  std::string body;
  std::string_view extra_header;

  /// With `{"error": "…"}` for a body.
  static Response error(int status, std::string_view why, std::string_view extra_header = "");
};

/// Cuts one request from bytes that come in any pieces.
class RequestParser {
 public:
  enum class Progress : char { wants_more, has_head, has_all };

  RequestParser();
  RequestParser(RequestParser&&) noexcept;
  RequestParser& operator=(RequestParser&&) noexcept;
  ~RequestParser();

  /// Takes from the front of `bytes` what it can use. It stops once after the head.
  tl::expected<Progress, Response> feed(std::string& bytes);
  /// As far as it has come.
  [[nodiscard]] const Request& request() const { return request_; }

 private:
  struct State;

  std::unique_ptr<State> state_;
  Request request_;
};

std::string to_bytes(const Request& request);
std::string to_bytes(const Response& response, bool keeps_alive);

/// Reads from a socket that blocks. Nothing if it closes first, or does not speak HTTP.
std::optional<Response> read_response(int socket);

}  // namespace ttyplc::io
