#pragma once

#include <string>
#include <string_view>
#include <vector>

// The encodings from before Unicode. Nothing in a file says which one it has, so the text must show
// it.
namespace ttyplc {

struct Conversion {
  std::string text;  ///< in UTF-8, up to the first byte that is not valid
  bool is_complete = false;
};

/// Whether iconv knows this name.
bool is_encoding(const std::string& name);
Conversion convert_to_utf8(std::string_view bytes, const std::string& encoding);

struct CodePageGuess {
  std::string code_page;  ///< empty if the bytes are valid in none
  std::string rival;      ///< one that gives another text, which is about as likely
  bool is_sure = false;
};

/// Reads the bytes in each language's code page, and picks the text that is most like that
/// language. General detectors such as uchardet need far more text than a few device comments.
CodePageGuess guess_code_page(std::string_view bytes);

}  // namespace ttyplc
