#include "sim/io/http.hpp"

#include <fmt/format.h>

#include "base/json_builder.hpp"
#include "base/text.hpp"

namespace ttyplc::io {

const std::string* Request::header(const std::string& name) const {
  const auto found = headers.find(name);
  return found == headers.end() ? nullptr : &found->second;
}

Response Response::error(int status, std::string_view why, std::string_view extra_header) {
  return {status, JsonBuilder().text("error", trim(why)).dump() + '\n', extra_header};
}

}  // namespace ttyplc::io
