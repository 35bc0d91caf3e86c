#include "sim/scenario/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <optional>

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

std::optional<std::string> to_utf8(std::string_view bytes) {
  std::string copy(bytes);
  // With no mark, UTF-16 shows in the zero half of a first character that is ASCII.
  if (bytes.starts_with("\xFF\xFE") || bytes.find('\0') == 1) return convert(copy, "UTF-16LE");
  if (bytes.starts_with("\xFE\xFF") || bytes.starts_with('\0')) return convert(copy, "UTF-16BE");
  if (std::ranges::all_of(bytes, [](unsigned char byte) { return byte < 0x80; })) return copy;
  auto text = convert(copy, "UTF-8");
  return text ? text : convert(copy, "CP932");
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

}  // namespace

Result<std::string> decode_text(std::string_view bytes) {
  const auto text = to_utf8(bytes);
  if (!text || text->find('\0') != std::string::npos) {
    return failure("this is not text in UTF-8, UTF-16 or Shift-JIS. Save it as UTF-8");
  }
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  const std::size_t start = text->starts_with(byte_order_mark) ? byte_order_mark.size() : 0;
  return with_plain_line_ends(std::string_view(*text).substr(start));
}

}  // namespace ttyplc
