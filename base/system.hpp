#pragma once

#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <ctime>
#include <stdexcept>
#include <string>
#include <system_error>
#include <utility>

#include <fmt/core.h>

#include "base/result.hpp"

namespace ttyplc {

using WallClock = std::chrono::steady_clock;
using WallTime = WallClock::time_point;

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

/// "2031-04-05 16:30", by this computer's clock.
inline std::string local_time() {
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  ::localtime_r(&now, &parts);
  return fmt::format("{}-{:02}-{:02} {:02}:{:02}", parts.tm_year + 1900, parts.tm_mon + 1,
                     parts.tm_mday, parts.tm_hour, parts.tm_min);
}

/// Why the last system call failed.
inline std::string last_error() {
  const int code = errno;
  return std::generic_category().message(code) + (code == EMFILE ? ". Raise `ulimit -n`" : "");
}

/// Owns a file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(other.release()) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() {
    if (is_open()) ::close(number_);
  }

  [[nodiscard]] bool is_open() const { return number_ >= 0; }
  [[nodiscard]] int get() const { return number_; }
  int release() { return std::exchange(number_, -1); }

 private:
  int number_;
};

}  // namespace ttyplc
