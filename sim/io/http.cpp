#include "sim/io/http.hpp"

#include <fmt/format.h>

#include "base/json_text.hpp"
#include "base/text.hpp"

namespace ttyplc::io {

const std::string* Request::header(const std::string& name) const {
  const auto found = headers.find(name);
  return found == headers.end() ? nullptr : &found->second;
}

Response Response::error(int status, std::string_view why, std::string_view extra_header) {
  return {status, fmt::format("{{\"error\": {}}}\n", json_quoted(trim(why))), extra_header};
}

}  // namespace ttyplc::io
