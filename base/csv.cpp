#include "base/csv.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "base/text.hpp"

namespace ttyplc {
namespace {

std::string_view after_spaces(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(' '), text.size()));
}

/// Takes a quoted cell from the front of the text, if there is one. It must stop at one of `ends`.
std::optional<std::string> take_quoted(std::string_view& text, std::string_view ends) {
  std::string_view rest = after_spaces(text);
  if (!rest.starts_with('"')) return std::nullopt;
  std::string cell;
  while (rest.starts_with('"')) {
    const std::size_t end = rest.find('"', 1);
    if (end == std::string_view::npos) return std::nullopt;
    cell += rest.substr(1, end - 1);
    rest.remove_prefix(end + 1);
    if (rest.starts_with('"')) cell += '"';
  }
  rest = after_spaces(rest);
  if (!rest.empty() && rest.find_first_of(ends) != 0) return std::nullopt;
  text = rest;
  return cell;
}

}  // namespace

std::string_view Row::operator[](std::size_t column) const {
  return column < cells.size() ? trim(cells[column]) : std::string_view();
}

std::size_t Row::filled() const {
  return static_cast<std::size_t>(
      std::ranges::count_if(cells, [](const std::string& cell) { return !trim(cell).empty(); }));
}

std::vector<Row> read_rows(std::string_view text, char separator) {
  const std::string ends{separator, '\n'};
  std::vector<Row> rows;
  int line = 1;
  for (bool starts_row = true; !text.empty();) {
    if (starts_row) rows.push_back({line});
    std::string cell = take_quoted(text, ends).value_or("");
    const std::size_t end = std::min(text.find_first_of(ends), text.size());
    cell += text.substr(0, end);
    starts_row = text.substr(end).starts_with('\n');
    line += static_cast<int>(std::ranges::count(cell, '\n')) + (starts_row ? 1 : 0);
    rows.back().cells.push_back(std::move(cell));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return rows;
}

}  // namespace ttyplc
