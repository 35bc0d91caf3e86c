#include "base/listing_text.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace ttyplc {
namespace {

TypedLine parted(int number, std::string_view line,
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

/// Takes a cell that starts with a quote from the front of the text.
std::string take_quoted(std::string_view& text) {
  std::string cell;
  do {
    const std::size_t end = std::min(text.find('"', 1), text.size());
    cell += text.substr(1, end - 1);
    text.remove_prefix(std::min(end + 1, text.size()));
    if (text.starts_with('"')) cell += '"';
  } while (text.starts_with('"'));
  return cell;
}

}  // namespace

std::string with_plain_letters(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const auto byte = [&](std::size_t at) { return static_cast<unsigned char>(text[at]); };
    const bool is_wide = text.size() >= 3 && byte(0) == 0xEF;
    const unsigned code = is_wide ? ((byte(1) & 0x3FU) << 6U) | (byte(2) & 0x3FU) : 0;
    std::size_t width = 3;
    if (code >= 0xF01 && code <= 0xF5E) {
      plain += static_cast<char>(code - 0xF01 + '!');
    } else if (text.starts_with("\u3000")) {
      plain += ' ';
    } else if (text.starts_with("\u00A0")) {
      plain += ' ';
      width = 2;
    } else {
      plain += text.front();
      width = 1;
    }
    text.remove_prefix(width);
  }
  return plain;
}

std::string_view Row::operator[](std::size_t column) const {
  return column < cells.size() ? trim(cells[column]) : std::string_view();
}

char separator_of(std::string_view text) {
  const std::string_view head = text.substr(0, text.find('\n', text.find('\n') + 1));
  const std::size_t at = head.find_first_of("\t,;");
  return at == std::string_view::npos ? '\0' : head[at];
}

std::vector<Row> read_rows(std::string_view text, char separator) {
  const std::string ends{separator, '\n'};
  std::vector<Row> rows;
  int line = 1;
  for (bool starts_row = true; !text.empty();) {
    if (starts_row) rows.push_back({line});
    std::string cell = text.starts_with('"') ? take_quoted(text) : "";
    const std::size_t end = std::min(text.find_first_of(ends), text.size());
    cell += text.substr(0, end);
    starts_row = text.substr(end).starts_with('\n');
    line += static_cast<int>(std::ranges::count(cell, '\n')) + (starts_row ? 1 : 0);
    rows.back().cells.push_back(std::move(cell));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return rows;
}

std::vector<TypedLine> read_typed_lines(std::string_view text,
                                        std::initializer_list<std::string_view> markers) {
  std::vector<TypedLine> lines;
  for (int number = 1; !text.empty(); ++number) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    TypedLine line = parted(number, text.substr(0, end), markers);
    if (!trim(line.code).empty() || !line.comment.empty()) lines.push_back(std::move(line));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return lines;
}

std::vector<std::string> words_of(std::string_view code, std::string_view separators) {
  std::vector<std::string> words;
  bool is_quoted = false;
  bool is_in_word = false;
  for (const char c : code) {
    if (c == '"') is_quoted = !is_quoted;
    const bool separates =
        !is_quoted && (c == ' ' || c == '\t' || separators.find(c) != std::string_view::npos);
    if (!separates && !is_in_word) words.emplace_back();
    if (!separates) words.back() += c;
    is_in_word = !separates;
  }
  return words;
}

bool is_decimal(std::string_view word) {
  return !word.empty() && word.find_first_not_of("0123456789") == std::string_view::npos;
}

}  // namespace ttyplc
