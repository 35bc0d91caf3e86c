#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "base/interface.hpp"

namespace ttyplc::report {

enum class Style : std::uint8_t { plain, faint, bold, cyan, yellow, red, magenta };

/// Where text for a person goes during a run.
class Console : public Interface {
 public:
  virtual void print(std::string_view lines) = 0;
  /// Tries again to write whatever print() could not write at once.
  virtual void flush() = 0;
  /// Adds colour codes, if this console shows colours.
  [[nodiscard]] virtual std::string styled(Style style, std::string_view text) const = 0;
};

}  // namespace ttyplc::report
