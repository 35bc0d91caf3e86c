#pragma once

#include <cerrno>
#include <stdexcept>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include "base/result.hpp"

namespace ttyplc {

/// Something that the user has to put right before the program can go on.
class UserError : public std::runtime_error {
 public:
  template <class... Args>
  explicit UserError(fmt::format_string<Args...> message, Args&&... args)
      : std::runtime_error(fmt::format(message, std::forward<Args>(args)...)) {}
};

/// An option's value, or a UserError that names the option.
template <class T>
T value_of(std::string_view option, Result<T> parsed) {
  if (!parsed) throw UserError("{}: {}", option, parsed.error());
  if constexpr (!std::is_void_v<T>) return std::move(*parsed);
}

/// Why the last system call failed.
inline std::string last_error() {
  const int code = errno;
  return std::generic_category().message(code) + (code == EMFILE ? ". Raise `ulimit -n`" : "");
}

}  // namespace ttyplc
