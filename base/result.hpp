#pragma once

#include <string>
#include <utility>

#include <tl/expected.hpp>

#include "base/format.hpp"

namespace ttyplc {

/// A value, or an error message for the user.
template <class T>
using Result = tl::expected<T, std::string>;

template <class... Args>
tl::unexpected<std::string> failure(fmt::format_string<Args...> reason, Args&&... args) {
  return tl::unexpected(fmt::format(reason, std::forward<Args>(args)...));
}

}  // namespace ttyplc
