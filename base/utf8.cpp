#include "base/utf8.hpp"

#include <utf8.h>

#include <iterator>

namespace ttyplc {

Utf8Character take_character(std::string_view& text) {
  constexpr std::size_t longest_sequence = 4;
  const std::string_view start = text.substr(0, longest_sequence);
  Utf8Character character{.bytes = start.substr(0, 1)};
  if (utf8::find_invalid(start.begin(), start.end()) != start.begin()) {
    const auto* end = start.begin();
    character.code = utf8::unchecked::next(end);
    character.bytes = {start.begin(), end};
  }
  text.remove_prefix(character.bytes.size());
  return character;
}

std::string_view utf8_prefix(std::string_view text, std::size_t max_bytes) {
  std::size_t size = 0;
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t next = take_character(rest).bytes.size();
    if (size + next > max_bytes) break;
    size += next;
  }
  return text.substr(0, size);
}

std::string as_utf8(std::string_view text) {
  std::string valid;
  utf8::replace_invalid(text.begin(), text.end(), std::back_inserter(valid));
  return valid;
}

std::size_t width_on_screen(std::string_view text) {
  constexpr char32_t first_cjk = 0x3000;
  std::size_t width = 0;
  while (!text.empty()) width += take_character(text).code >= first_cjk ? 2U : 1U;
  return width;
}

}  // namespace ttyplc
