#pragma once

#include <cstdint>
#include <optional>

#include "devices/api/serial.hpp"

namespace ttyplc {

/// Decodes the input of a serial port that marks damaged characters (PARMRK). FF 00 comes before
/// such a character, and a good FF is doubled.
class ErrorMarks {
 public:
  /// Returns a character if this byte completes one.
  std::optional<Character> push(char byte, const SerialFormat& format) {
    constexpr char mark = '\xFF';
    if (state_ == State::in_error) {
      state_ = State::plain;
      // The mark does not say which error it was. A break reads as NUL.
      const bool is_parity = format.parity != Parity::none && byte != 0;
      return Character{byte, is_parity ? LineError::parity : LineError::framing};
    }
    if (state_ == State::plain) {
      state_ = byte == mark ? State::after_mark : State::plain;
    } else {
      state_ = byte == 0 ? State::in_error : State::plain;
    }
    return state_ == State::plain ? std::optional(Character{byte}) : std::nullopt;
  }

 private:
  enum class State : std::uint8_t { plain, after_mark, in_error };

  State state_ = State::plain;
};

}  // namespace ttyplc
