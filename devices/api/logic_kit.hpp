#pragma once

#include <string_view>

#include "devices/api/machine.hpp"

// What every machine's control logic needs.
namespace ttyplc {

/// An enumerator as a register holds it.
template <class Enum>
constexpr unsigned code_of(Enum value) {
  return static_cast<unsigned>(value);
}

/// A word with the bit of that number on or off.
template <class Enum>
constexpr unsigned flag(Enum bit, bool on = true) {
  return on ? 1U << code_of(bit) : 0;
}

/// What every part of one scan works with.
struct Scan {
  Memory& memory;
  Duration elapsed;
  Logger& logger;

  template <class Command, class Refusal>
  void log_refusal(Command command, Refusal code, std::string_view why) const {
    logger.log(Severity::warning, fmt::format("{} refused, {} ({}): {}", to_string(command),
                                              code_of(code), to_string(code), why));
  }
};

class SecondCounter {
 public:
  /// The whole seconds that have been completed in this time.
  unsigned count(Duration elapsed) {
    left_over_ += elapsed;
    const auto seconds = static_cast<unsigned>(left_over_ / 1s);
    left_over_ %= 1s;
    return seconds;
  }

  void serialize(Archive& archive) { archive("left_over", left_over_); }

 private:
  Duration left_over_{};
};

}  // namespace ttyplc
