#include "base/table.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "base/text.hpp"
#include "base/utf8.hpp"

namespace ttyplc {
namespace {

constexpr std::size_t max_titles = 200;
constexpr std::size_t max_headings = 256;
constexpr char aligned = ' ';  ///< as a separator: spaces put each cell under its heading

/// "Address / Value:" gives "addressvalue".
std::string heading_key(std::string_view heading) {
  std::string key = lower(with_plain_letters(heading));
  std::erase_if(key, [](char c) {
    return static_cast<unsigned char>(c) < 0x80 && !is_digit(c) && (c < 'a' || c > 'z');
  });
  return key;
}

/// Which of the column's headings this is, from 0. Nothing if it is none.
std::optional<std::size_t> rank_of(const Column& column, std::string_view cell) {
  constexpr std::size_t longest = 100;
  if (cell.empty() || cell.size() > longest || is_digit(cell.front())) return std::nullopt;
  const std::string plain = with_plain_letters(cell);
  const std::vector<std::string_view> known = split(column.headings, '|');
  std::size_t rank = 0;
  for (const std::string& key :
       {heading_key(plain), heading_key(plain.substr(0, plain.find_first_of("([")))}) {
    for (const std::string_view heading : known) {
      // The first letter rules out most headings, at much less cost.
      if (same_name(heading.substr(0, 1), key.substr(0, 1)) && heading_key(heading) == key)
        return rank;
      ++rank;
    }
  }
  return std::nullopt;
}

bool are_headings(const Row& row, std::span<const Column> columns) {
  if (row.filled() < 2 || row.filled() > max_headings) return false;
  const auto is_named = [&](const Column& column) {
    return std::ranges::any_of(row.cells,
                               [&](const std::string& cell) { return column.has_heading(cell); });
  };
  return std::ranges::all_of(
             columns, [&](const Column& each) { return !each.is_required || is_named(each); }) &&
         std::ranges::count_if(columns, is_named) >= 2;
}

/// Whether the row is empty, or only a line that is drawn with dashes.
bool is_blank_row(const Row& row) {
  return std::ranges::all_of(row.cells, [](const std::string& cell) {
    const std::string plain = with_plain_letters(cell);
    const std::string_view text = trim(plain);
    return text.empty() ||
           (text.size() >= 3 && text.find_first_not_of("-=:+ ") == std::string::npos);
  });
}

struct AlignedCell {
  std::size_t indent = 0;
  std::string_view text;
};

/// Cuts a line wherever it has two spaces or more.
std::vector<AlignedCell> aligned_cells(std::string_view line) {
  std::vector<AlignedCell> cells;
  std::size_t indent = 0;
  while (!trim(line).empty()) {
    const std::size_t start = line.find_first_not_of(' ');
    const std::string_view text = line.substr(start, line.find("  ", start) - start);
    cells.push_back({indent + start, text});
    indent += start + width_on_screen(text);
    line.remove_prefix(start + text.size());
  }
  return cells;
}

/// Puts each cell under the heading that starts above it or to its left.
Row aligned_row(int number, std::string_view line, const std::vector<AlignedCell>& headings) {
  Row row{number};
  for (const auto& [indent, text] : aligned_cells(line)) {
    // A cell may start one space too early.
    const auto after = std::ranges::upper_bound(headings, indent + 1, {}, &AlignedCell::indent);
    const auto width = static_cast<std::size_t>(after - headings.begin());
    row.cells.resize(headings.empty() ? row.cells.size() + 1 : std::max<std::size_t>(width, 1));
    row.cells.back().append(row.cells.back().empty() ? "" : "  ").append(text);
  }
  return row;
}

std::vector<Row> aligned_rows(std::string_view text, std::span<const Column> columns) {
  std::vector<Row> rows;
  std::vector<AlignedCell> headings;
  for (int number = 1; !text.empty(); ++number) {
    const std::string_view line = text.substr(0, text.find('\n'));
    rows.push_back(aligned_row(number, line, headings));
    if (headings.empty() && are_headings(rows.back(), columns)) headings = aligned_cells(line);
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
  return rows;
}

std::vector<Row> filled_rows(std::string_view text, char separator,
                             std::span<const Column> columns) {
  std::vector<Row> rows =
      separator == aligned ? aligned_rows(text, columns) : read_rows(text, separator);
  std::erase_if(rows, is_blank_row);
  return rows;
}

std::string_view first_lines(std::string_view text) {
  std::size_t size = text.find_first_not_of('\n');
  for (std::size_t line = 0; line < max_titles && size < text.size(); ++line)
    size = std::min(text.find('\n', size), text.size()) + 1;
  return text.substr(0, size);
}

/// Drops the empty columns on the left, as when a sheet's table starts at B2.
void drop_margin(std::vector<Row>& rows) {
  std::size_t margin = std::string::npos;
  for (const Row& row : rows) {
    std::size_t first = 0;
    while (row[first].empty()) ++first;
    if (row.filled() > 1) margin = std::min(margin, first);
  }
  for (Row& row : rows) {
    std::size_t empty = 0;
    while (empty < margin && row[empty].empty()) ++empty;
    row.cells.erase(row.cells.begin(), row.cells.begin() + static_cast<std::ptrdiff_t>(empty));
  }
}

bool have_same_cells(const Row& one, const Row& other) {
  for (std::size_t i = 0; i < one.cells.size(); ++i) {
    if (!same_name(one[i], other[i])) return false;
  }
  return one.filled() == other.filled();
}

}  // namespace

bool Column::has_heading(std::string_view cell) const { return rank_of(*this, cell).has_value(); }

std::optional<Table> Table::read(std::string_view text, std::span<const Column> columns,
                                 const IsData& is_data) {
  std::string separators = "\t,;|";
  // Excel obeys a first line such as "sep=;".
  if (text.starts_with("sep=") && text.find('\n') == 5) {
    separators = text.substr(4, 1);
    text.remove_prefix(5);
  }
  const std::string_view head = first_lines(text);
  for (const char separator : separators + aligned) {
    std::vector<Row> all = filled_rows(head, separator, columns);
    const auto first =
        std::ranges::find_if(all, [&](const Row& row) { return are_headings(row, columns); });
    // A symbol may be called Address, and have the comment "name".
    if (first == all.end() || (is_data && is_data(*first))) continue;
    Table table;
    table.separator = separator;
    all = filled_rows(text, separator, columns);
    if (!table.take_headings(all, columns)) continue;
    for (const Row& title : table.titles) {
      if (is_data && is_data(title))
        table.warnings.push_back({title.line, "this row is above the headings, and is not read"});
    }
    return table;
  }
  if (!is_data) return std::nullopt;

  // The right separator gives the most rows of data.
  Table table;
  std::ptrdiff_t most = 0;
  for (const char separator : separators) {
    std::vector<Row> all = filled_rows(head, separator, columns);
    std::ptrdiff_t count = std::ranges::count_if(all, is_data);
    drop_margin(all);
    count = std::max(count, std::ranges::count_if(all, is_data));
    if (count > most) table.separator = separator;
    most = std::max(most, count);
  }
  if (most == 0) return std::nullopt;
  std::vector<Row> all = filled_rows(text, table.separator, columns);
  if (std::ranges::none_of(all, is_data)) drop_margin(all);
  if (!table.take_data(all, columns.size(), is_data)) return std::nullopt;
  return table;
}

std::string_view Table::cell(const Row& row, std::size_t column) const {
  const auto at = place(column);
  return at ? row[*at] : std::string_view();
}

std::vector<std::string> Table::other_headings() const {
  std::vector<std::string> others;
  if (!headings) return others;
  for (std::size_t i = 0; i < headings->cells.size(); ++i) {
    if (!(*headings)[i].empty() && std::ranges::count(places_, std::optional(i)) == 0)
      others.emplace_back((*headings)[i]);
  }
  return others;
}

void Table::warn_of_long_rows(const Row& row_of_headings) {
  std::size_t width = row_of_headings.cells.size();
  while (row_of_headings[width - 1].empty()) --width;
  for (const Row& row : rows) {
    std::size_t at = width;
    while (at < row.cells.size() && row[at].empty()) ++at;
    if (at >= row.cells.size()) continue;
    warnings.push_back({row.line, fmt::format("{} is under no heading, and is not read. If it is "
                                              "part of the text before it, put that text in quotes",
                                              quote(row[at]))});
  }
}

bool Table::take_headings(std::vector<Row>& all, std::span<const Column> columns) {
  const auto found =
      std::ranges::find_if(all, [&](const Row& row) { return are_headings(row, columns); });
  if (found == all.end()) return false;
  titles.assign(std::make_move_iterator(all.begin()), std::make_move_iterator(found));
  rows.assign(std::make_move_iterator(found + 1), std::make_move_iterator(all.end()));
  std::erase_if(rows, [&](const Row& row) { return have_same_cells(row, *found); });
  place_columns(*found, columns);
  warn_of_long_rows(*found);
  headings = std::move(*found);
  return true;
}

bool Table::take_data(std::vector<Row>& all, std::size_t columns, const IsData& is_data) {
  const auto first = std::ranges::find_if(all, is_data);
  titles.assign(std::make_move_iterator(all.begin()), std::make_move_iterator(first));
  rows.assign(std::make_move_iterator(first), std::make_move_iterator(all.end()));
  for (std::size_t i = 0; i < columns; ++i) places_.emplace_back(i);
  return !rows.empty();
}

void Table::place_columns(const Row& row, std::span<const Column> columns) {
  for (const Column& column : columns) {
    std::vector<std::pair<std::size_t, std::size_t>> found;  // each rank and place
    for (std::size_t at = 0; at < row.cells.size(); ++at) {
      if (const auto rank = rank_of(column, row[at])) found.emplace_back(*rank, at);
    }
    std::ranges::sort(found);
    places_.push_back(found.empty() ? std::nullopt : std::optional(found.front().second));
    if (found.size() < 2 || found[0].first != found[1].first) continue;
    errors.push_back({row.line, fmt::format("columns {} and {} are both headed {}. Rename the one "
                                            "that should not be read",
                                            found[0].second + 1, found[1].second + 1,
                                            quote(row[found[0].second]))});
  }
}

}  // namespace ttyplc
