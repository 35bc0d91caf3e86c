#include "base/encoding.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>
#include <vector>

#include "base/code_pages.hpp"
#include "base/text.hpp"
#include "base/utf8.hpp"

namespace ttyplc {
namespace {

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

bool is_high(unsigned char byte) { return byte >= 0x80; }

/// The encoding that the byte order mark names, or "".
std::string marked_encoding(std::string_view bytes) {
  using namespace std::string_view_literals;
  constexpr std::array marks{std::pair(utf8_mark, "UTF-8"), std::pair("\xFF\xFE\0\0"sv, "UTF-32LE"),
                             std::pair("\0\0\xFE\xFF"sv, "UTF-32BE"),
                             std::pair("\xFF\xFE"sv, "UTF-16LE"),
                             std::pair("\xFE\xFF"sv, "UTF-16BE")};
  for (const auto& [mark, encoding] : marks) {
    if (bytes.starts_with(mark)) return encoding;
  }
  return "";
}

/// In UTF-16, each ASCII character has a zero byte. Returns "" if there are too few of them.
std::string unmarked_utf16(std::string_view bytes) {
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < bytes.size(); ++i) zeros.at(i % 2) += bytes[i] == 0 ? 1U : 0U;
  if ((zeros[0] + zeros[1]) * 16 <= bytes.size()) return "";
  return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

/// A few Chinese words in GBK are valid UTF-8 by chance. They then give phonetic signs, rare
/// accents and the like, and never a character of three bytes.
bool is_utf8_by_chance(std::string_view text) {
  using Range = std::pair<char32_t, char32_t>;
  constexpr std::array unlikely{Range(0x250, 0x2FF), Range(0x32A, 0x37F), Range(0x460, 0x48F),
                                Range(0x500, 0x530), Range(0x5F5, 0x5FF), Range(0x700, 0x7FF)};
  bool has_unlikely = false;
  while (!text.empty()) {
    const char32_t code = take_character(text).code.value_or(0);
    if (code >= 0x800) return false;
    has_unlikely |= code >= 0x80 && std::ranges::any_of(unlikely, [&](const Range& range) {
                      return code >= range.first && code <= range.second;
                    });
  }
  return has_unlikely;
}

/// Removes byte order marks and DOS's end-of-file character, and makes each line end with LF.
std::string tidied(std::string_view text) {
  while (text.starts_with(utf8_mark)) text.remove_prefix(utf8_mark.size());
  if (text.ends_with('\x1A')) text.remove_suffix(1);
  std::string result;
  char previous = 0;
  for (const char c : text) {
    if (c != '\n' || previous != '\r') result += c == '\r' ? '\n' : c;
    previous = c;
  }
  return result;
}

int last_line_of(std::string_view text) {
  return static_cast<int>(std::ranges::count(text, '\n')) + 1;
}

Result<DecodedText> decode_as(std::string_view bytes, const std::string& encoding) {
  const Conversion conversion = convert_to_utf8(bytes, encoding);
  std::string text = tidied(conversion.text);
  const std::size_t zero = text.find('\0');
  if (conversion.is_complete && zero == std::string::npos) return DecodedText{std::move(text)};
  return failure("line {} is not text in {}. Save it as UTF-8, or give its code page as encoding:",
                 last_line_of(std::string_view(text).substr(0, zero)), printable(encoding));
}

/// The words at this place in the text, in quotes.
std::string words_at(std::string_view text, std::size_t at) {
  const std::size_t start = text.find_last_of("\n\t ,;\"", at) + 1;
  const std::string_view rest = text.substr(start);
  return quote(rest.substr(0, rest.find_first_of("\n\t,;\"")));
}

/// Shows the user the first words that depend on the guess.
DecodedText with_doubt(DecodedText decoded, std::string_view bytes, const CodePageGuess& guess) {
  const std::string_view text = decoded.text;
  const std::string other =
      tidied(convert_to_utf8(bytes, guess.rival.empty() ? "ASCII" : guess.rival).text);
  const auto at = static_cast<std::size_t>(std::ranges::mismatch(text, other).in1 - text.begin());
  decoded.doubt_line = last_line_of(text.substr(0, at));
  decoded.doubt = fmt::format(
      "ttyplc cannot tell this file's encoding, and reads {} as in {}{}. Save the file as UTF-8, "
      "or "
      "give its code page, as in encoding: {}",
      words_at(text, at), guess.code_page,
      at < other.size() ? fmt::format(". In {} it is {}", guess.rival, words_at(other, at)) : "",
      guess.code_page == "UTF-8" ? guess.rival : guess.code_page);
  return decoded;
}

/// A line with characters that are not ASCII, and are clearly in UTF-8.
bool is_utf8_line(std::string_view line) {
  return std::ranges::any_of(line, is_high) && as_utf8(line) == line && !is_utf8_by_chance(line);
}

/// Reads a file in UTF-8 to which another editor has added lines in a code page. Returns nothing
/// if most of its lines that are not ASCII are not UTF-8 either.
std::optional<DecodedText> decode_mixed(std::string_view bytes) {
  const std::string tidy = tidied(bytes);
  std::vector<std::string_view> lines;
  std::string others;
  std::ptrdiff_t lead = 0;
  int first_other = 0;
  for (std::string_view rest = tidy; !rest.empty(); rest.remove_prefix(lines.back().size())) {
    lines.push_back(rest.substr(0, std::min(rest.find('\n'), rest.size() - 1) + 1));
    if (is_utf8_line(lines.back())) {
      ++lead;
    } else if (std::ranges::any_of(lines.back(), is_high)) {
      --lead;
      if (others.empty()) first_other = static_cast<int>(lines.size());
      others += lines.back();
    }
  }
  if (lead < 0 || others.empty() || tidy.find('\0') != std::string::npos) return std::nullopt;

  const std::string code_page = guess_code_page(others).code_page;
  DecodedText decoded{.doubt_line = first_other};
  for (const std::string_view line : lines) {
    const Conversion each = convert_to_utf8(line, is_utf8_line(line) ? "UTF-8" : code_page);
    if (!each.is_complete) return std::nullopt;
    decoded.text += each.text;
  }
  decoded.doubt = fmt::format(
      "other lines are in UTF-8, but this one is not, so ttyplc reads it as in {0}. Type it again. "
      "If the whole file is in a code page, give it, as in encoding: {0}",
      code_page);
  return decoded;
}

}  // namespace

Result<DecodedText> decode_text(std::string_view bytes, std::string_view encoding) {
  const std::string named(encoding);
  if (!named.empty() && !is_encoding(named))
    return failure("no encoding is called {}. `iconv --list` shows the valid names", quote(named));
  if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0"))
    return failure(
        "this is not text, but a workbook or another binary file. Save it as CSV or as text");
  if (const std::string marked = marked_encoding(bytes); !marked.empty())
    return decode_as(bytes, marked);
  if (const std::string utf16 = unmarked_utf16(bytes); !utf16.empty())
    return decode_as(bytes, upper(named).starts_with("UTF-32") ? named : utf16);

  // ISO-2022-JP is valid UTF-8 too. It switches to Japanese with an escape character.
  const bool is_utf8 = convert_to_utf8(bytes, "UTF-8").is_complete &&
                       (named.empty() || bytes.find('\x1B') == std::string_view::npos);
  if (is_utf8 && !is_utf8_by_chance(bytes)) return decode_as(bytes, "UTF-8");
  if (!named.empty()) return decode_as(bytes, named);

  if (auto mixed = is_utf8 ? std::nullopt : decode_mixed(bytes)) return std::move(*mixed);

  CodePageGuess guess = guess_code_page(bytes);
  if (is_utf8) guess = {.code_page = "UTF-8", .rival = guess.code_page, .is_sure = !guess.is_sure};
  auto decoded = decode_as(bytes, guess.code_page.empty() ? "UTF-8" : guess.code_page);
  if (!decoded || guess.is_sure) return decoded;
  return with_doubt(std::move(*decoded), bytes, guess);
}

}  // namespace ttyplc
