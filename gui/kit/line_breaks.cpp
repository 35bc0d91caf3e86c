#include "gui/kit/line_breaks.hpp"

#include "base/utf8.hpp"
#include "gui/kit/widgets.hpp"

namespace ttyplc::gui {
namespace {

constexpr std::u32string_view never_first_in_line = U"、。，．）」』】・ー！？：；";

bool is_ideographic(char32_t letter) { return letter >= U'\u3000'; }

bool may_break_between(char32_t before, char32_t after) {
  const bool is_closing = never_first_in_line.find(after) != std::u32string_view::npos;
  return before == ' ' || ((is_ideographic(before) || is_ideographic(after)) && !is_closing);
}

/// How many bytes of the text go on the first line.
std::size_t first_line_of(std::string_view text, float width) {
  std::size_t last_break = 0;
  char32_t before = 0;
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t at = text.size() - rest.size();
    const auto [bytes, code] = take_character(rest);
    const char32_t letter = code.value_or('?');
    if (letter == '\n') return at + 1;
    if (may_break_between(before, letter)) last_break = at;
    width -= ImGui::GetFont()
                 ->CalcTextSizeA(ImGui::GetFontSize(), FLT_MAX, 0, bytes.begin(), bytes.end())
                 .x;
    if (width < 0 && at > 0 && letter != ' ') return last_break > 0 ? last_break : at;
    before = letter;
  }
  return text.size();
}

}  // namespace

std::string broken_into_lines(std::string_view text, float width) {
  need_glyphs(text);
  std::string lines;
  while (!text.empty()) {
    const std::size_t size = first_line_of(text, width);
    lines += text.substr(0, size);
    text.remove_prefix(size);
    if (text.empty() || lines.ends_with('\n')) continue;
    lines.erase(lines.find_last_not_of(' ') + 1);
    lines += '\n';
  }
  return lines;
}

}  // namespace ttyplc::gui
