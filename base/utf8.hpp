#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

// Paths and a PLC's texts need not be valid UTF-8, so these functions accept any bytes.
namespace ttyplc {

struct Utf8Character {
  std::string_view bytes;
  std::optional<char32_t> code;  ///< none if `bytes` is one byte that is not valid UTF-8
};

/// Removes the first character from the text, which must not be empty.
Utf8Character take_character(std::string_view& text);

/// The longest start of the text that has at most `max_bytes` and cuts no character in two.
std::string_view utf8_prefix(std::string_view text, std::size_t max_bytes);

/// Replaces each invalid sequence with U+FFFD.
std::string as_utf8(std::string_view text);

/// An estimate of the terminal columns that the text takes. CJK characters take two.
std::size_t width_on_screen(std::string_view text);

}  // namespace ttyplc
