#pragma once

#include <optional>
#include <string>

#include "sim/io/http.hpp"

namespace ttyplc::control {

using io::Request;
using io::Response;

/// Decides from a request's headers whether it is allowed.
struct Guard {
  bool is_tcp = false;
  bool is_public = false;
  std::string token;  ///< empty for none

  [[nodiscard]] std::optional<Response> refusal_for(const Request& request) const;
};

}  // namespace ttyplc::control
