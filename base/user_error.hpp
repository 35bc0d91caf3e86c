#pragma once

#include <cerrno>
#include <stdexcept>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include "base/result.hpp"

namespace ttyplc {

/// An error that the user must fix before the program can continue.
class UserError : public std::runtime_error {
 public:
  template <class... Args>
  explicit UserError(fmt::format_string<Args...> message, Args&&... args)
      : std::runtime_error(fmt::format(message, std::forward<Args>(args)...)) {}
};

/// Returns an option's parsed value, or throws a UserError that names the option.
template <class T>
T value_of(std::string_view option, Result<T> parsed) {
  if (!parsed) throw UserError("{}: {}", option, parsed.error());
  if constexpr (!std::is_void_v<T>) return std::move(*parsed);
}

/// For a result whose error is a complete message already.
inline void throw_if_failed(const Result<void>& result) {
  if (!result) throw UserError("{}", result.error());
}

/// Why the last system call failed.
inline std::string last_error() {
  const int code = errno;
  return std::generic_category().message(code) + (code == EMFILE ? ". Raise `ulimit -n`" : "");
}

}  // namespace ttyplc
