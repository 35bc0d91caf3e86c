#pragma once

#include <map>
#include <string>
#include <string_view>

// HTTP messages, as plain values.
namespace ttyplc::io {

/// For any request or response. A server has lower limits.
inline constexpr std::size_t max_message_mib = 1100;

struct Request {
  std::string method;
  std::string target;
  std::string body;
  std::map<std::string, std::string> headers;  ///< the names are in lower case

  /// Null if the request has no such header.
  [[nodiscard]] const std::string* header(const std::string& name) const;
};

struct Response {
  int status = 200;
  std::string body;
  std::string_view extra_header;  ///< "Name: value", or empty

  /// The body is `{"error": "…"}`.
  static Response error(int status, std::string_view why, std::string_view extra_header = "");
};

}  // namespace ttyplc::io
