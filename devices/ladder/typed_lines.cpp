#include "devices/ladder/typed_lines.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "base/utf8.hpp"

namespace ttyplc {

TypedLine split_off_comment(int number, std::string_view line,
                            std::initializer_list<std::string_view> markers) {
  const std::string plain = with_plain_letters(line);
  bool is_quoted = false;
  for (std::size_t at = 0; at < plain.size(); ++at) {
    if (plain[at] == '"') is_quoted = !is_quoted;
    const std::string_view rest = std::string_view(plain).substr(at);
    for (const std::string_view marker : markers) {
      if (!is_quoted && rest.starts_with(marker))
        return {number, plain.substr(0, at), std::string(trim(rest.substr(marker.size())))};
    }
  }
  return {number, plain};
}

bool is_dashes(std::string_view word) {
  constexpr std::u32string_view dashes = U"-‐–—―−ー─";
  while (!word.empty()) {
    if (dashes.find(take_character(word).code.value_or(0)) == std::u32string_view::npos)
      return false;
  }
  return true;
}

std::vector<TypedLine> read_typed_lines(std::string_view text,
                                        std::initializer_list<std::string_view> markers) {
  std::vector<TypedLine> lines;
  for (int number = 1; !text.empty(); ++number) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    TypedLine line = split_off_comment(number, text.substr(0, end), markers);
    if (!trim(line.code).empty() || !line.comment.empty()) lines.push_back(std::move(line));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return lines;
}

}  // namespace ttyplc
