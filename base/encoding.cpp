#include "base/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <optional>

#include "base/text.hpp"

namespace ttyplc {
namespace {

std::optional<std::string> convert(std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (std::bit_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(bytes.size() * 3, '\0');  // a half-width kana grows from one byte to three
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left != 0) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

/// Guesses which Windows code page these bytes are in.
const char* guess_code_page(std::string_view bytes) {
  std::size_t longest_run = 0;
  std::size_t run = 0;
  bool are_runs_even = true;
  bool has_kana_lead = false;
  bool has_hanzi_lead = false;
  for (const char each : std::string(bytes) + ' ') {
    const auto byte = static_cast<unsigned char>(each);
    has_kana_lead |= byte >= 0x81 && byte <= 0x90 && byte != 0x85;  // Western text has none
    has_hanzi_lead |= byte > 0xC8 && run % 2 == 0;                  // above the range of Hangul
    are_runs_even &= byte >= 0x80 || run % 2 == 0;
    run = byte >= 0x80 ? run + 1 : 0;
    longest_run = std::max(longest_run, run);
  }
  if (has_kana_lead) return "CP932";
  if (longest_run <= 2) return "CP1252";
  if (!are_runs_even) return "CP932";
  return has_hanzi_lead ? "GBK" : "CP949";
}

/// In Western text, non-ASCII bytes come singly or in pairs. In Japanese text they form longer
/// runs.
bool may_be_western(std::string_view bytes) {
  const auto is_high = [](unsigned char byte) { return byte >= 0x80; };
  return std::ranges::search_n(bytes, 3, true, {}, is_high).empty();
}

/// Common kana and kanji start with a byte from 0x81 to 0x9F. Half-width kana come in runs.
bool may_be_japanese(std::string_view bytes) {
  const auto is_letter = [&](std::size_t at) {
    return at < bytes.size() && (bytes[at] | 0x20) >= 'a' && (bytes[at] | 0x20) <= 'z';
  };
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    const auto byte = static_cast<unsigned char>(bytes[at]);
    const bool is_apostrophe_or_dash =
        byte >= 0x91 && byte <= 0x97 && is_letter(at - 1) && is_letter(at + 1);
    if (byte >= 0x81 && byte <= 0x9F && !is_apostrophe_or_dash) return true;
  }
  const auto is_half_width = [](unsigned char byte) { return byte >= 0xA1 && byte <= 0xDF; };
  return !std::ranges::search_n(bytes, 2, true, {}, is_half_width).empty();
}

std::optional<std::string> to_utf8(std::string_view bytes, const char* code_page) {
  std::string copy(bytes);
  // Without a byte order mark, UTF-16 is detected by the zero byte of an ASCII first character.
  if (bytes.starts_with("\xFF\xFE") || bytes.find('\0') == 1) return convert(copy, "UTF-16LE");
  if (bytes.starts_with("\xFE\xFF") || bytes.starts_with('\0')) return convert(copy, "UTF-16BE");
  if (std::ranges::all_of(bytes, [](unsigned char byte) { return byte < 0x80; })) return copy;
  auto text = convert(copy, "UTF-8");
  return text ? text : convert(copy, code_page);
}

std::string with_plain_line_ends(std::string_view text) {
  std::string result;
  char previous = 0;
  for (const char c : text) {
    if (c != '\n' || previous != '\r') result += c == '\r' ? '\n' : c;
    previous = c;
  }
  return result;
}

Result<std::string> tidied(const std::optional<std::string>& text, std::string_view expected) {
  if (!text || text->find('\0') != std::string::npos)
    return failure("this is not text in {}. Save it as UTF-8", expected);
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  const std::size_t start = text->starts_with(byte_order_mark) ? byte_order_mark.size() : 0;
  return with_plain_line_ends(std::string_view(*text).substr(start));
}

}  // namespace

Result<std::string> decode_text(std::string_view bytes) {
  const bool is_western = may_be_western(bytes);
  auto text = to_utf8(bytes, is_western && !may_be_japanese(bytes) ? "CP1252" : "CP932");
  if (!text && is_western) text = to_utf8(bytes, "CP1252");
  return tidied(text, "UTF-8, UTF-16, Shift-JIS or Windows-1252");
}

Result<std::string> decode_vendor_text(std::string_view bytes, std::string_view encoding) {
  const std::string named(encoding);
  if (!named.empty() && !convert("", named.c_str()))
    return failure("no encoding is called {}. `iconv --list` shows the valid names", quote(named));
  const bool is_marked = bytes.starts_with("\xEF\xBB\xBF") || bytes.starts_with("\xFF\xFE") ||
                         bytes.starts_with("\xFE\xFF");
  if (!named.empty() && !is_marked)
    return tidied(convert(std::string(bytes), named.c_str()), printable(named));
  auto text = to_utf8(bytes, guess_code_page(bytes));
  for (const char* other : {"CP932", "CP1252", "GBK"}) {
    if (!text) text = to_utf8(bytes, other);
  }
  return tidied(text, "UTF-8, UTF-16 or a Windows code page");
}

}  // namespace ttyplc
