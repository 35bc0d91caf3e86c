#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace ttyplc {

/// What a language's text looks like in one code page.
struct Language {
  enum class Script : std::uint8_t { latin, other_alphabet, double_byte };

  /// Two-byte codes. Each national standard puts the characters for daily use in one block.
  struct Block {
    unsigned first = 0;
    unsigned last = 0;
    unsigned min_second_byte = 0;
  };

  const char* code_page;
  Script script;
  std::u32string_view letters;   ///< one byte each and not ASCII, the most frequent first
  std::u32string_view capitals;  ///< in the same order
  std::u32string_view frequent;  ///< two-byte characters that texts about machines often have
  Block daily_use{};
  bool has_kana = false;
};

/// If a text fits two languages equally well, the earlier one is the better guess.
std::span<const Language> languages();

}  // namespace ttyplc
