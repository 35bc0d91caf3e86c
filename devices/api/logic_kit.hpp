#pragma once

#include <string_view>

#include "devices/api/machine.hpp"

// Helpers for the machines' control logic.
namespace ttyplc {

/// The number that a register holds for this enumerator.
template <class Enum>
constexpr unsigned code_of(Enum value) {
  return static_cast<unsigned>(value);
}

/// A word with the bit of that number on or off.
template <class Enum>
constexpr unsigned flag(Enum bit, bool on = true) {
  return on ? 1U << code_of(bit) : 0;
}

/// The arguments of one scan, passed to each piece of the control logic.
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
  /// Adds `elapsed`, and returns how many more whole seconds have now passed.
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
