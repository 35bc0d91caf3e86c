#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>

namespace ttyplc {

/// Removes a host's own bytes from what it receives, as a two-wire RS-485 adapter makes necessary.
/// A reply often starts like its request, so bytes are held until all that was sent has come back,
/// or until one differs.
class EchoFilter {
 public:
  void note_sent(std::string_view bytes) {
    if (!is_echo_absent_) expected_ += bytes;
  }

  /// Returns the bytes that are certainly no echo.
  std::string filter(std::string_view bytes) {
    held_ += bytes;
    const std::size_t size = std::min(held_.size(), expected_.size());
    if (held_.compare(0, size, expected_, 0, size) != 0) {
      is_echo_absent_ = !has_echoed_;
      return release();
    }
    if (size < expected_.size()) return "";
    has_echoed_ |= size > 0;
    held_.erase(0, size);
    return release();
  }

  /// Gives up waiting for the echo, and returns what is held.
  std::string release() {
    expected_.clear();
    return std::exchange(held_, {});
  }

  [[nodiscard]] bool has_echoed() const { return has_echoed_; }

 private:
  std::string expected_;
  std::string held_;
  bool has_echoed_ = false;
  bool is_echo_absent_ = false;
};

}  // namespace ttyplc
