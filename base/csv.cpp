#include "base/csv.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace ttyplc {
namespace {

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

}  // namespace ttyplc
