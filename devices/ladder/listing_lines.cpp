#include "devices/ladder/listing_lines.hpp"

#include <algorithm>
#include <array>
#include <cstdint>

#include "base/text.hpp"

namespace ttyplc {
namespace {

using Markers = std::initializer_list<std::string_view>;

enum ListingColumn : std::uint8_t { step, instruction, operand, note, line_statement };

constexpr std::array listing_columns{step_column,    instruction_column,    operand_column,
                                     note_column,    line_statement_column, Column{"rung"},
                                     Column{"value"}};

/// "Address Instruction Operands".
bool is_heading_line(const TypedLine& line) {
  constexpr std::size_t longest = 200;
  if (line.code.size() > longest || starts_with_load(line.code)) return false;
  const std::vector<std::string> words = words_of(line.code, ",|");
  const auto is_heading = [](const std::string& word) {
    return std::ranges::any_of(listing_columns,
                               [&](const Column& column) { return column.has_heading(word); });
  };
  return words.size() >= 2 && std::ranges::all_of(words, is_heading) &&
         std::ranges::any_of(
             words, [](const std::string& word) { return instruction_column.has_heading(word); });
}

/// A line of dashes, as under headings.
bool is_drawn_line(const TypedLine& line) {
  return line.code.find_first_not_of("-=+| \t") == std::string::npos &&
         (line.code.find("---") != std::string::npos || line.code.find("===") != std::string::npos);
}

std::vector<TypedLine> without_headings(std::vector<TypedLine> lines) {
  const auto code = std::ranges::find_if(lines, starts_with_load, &TypedLine::code);
  const auto headings = std::find_if(lines.begin(), code, is_heading_line);
  if (headings != code) {
    const std::string first = headings->code;
    lines.erase(lines.begin(), headings);
    std::erase_if(lines, [&](const TypedLine& line) { return trim(line.code) == trim(first); });
  }
  std::erase_if(lines, is_drawn_line);
  return lines;
}

/// A typed listing may have its headings in a comment. It is no table then.
bool is_real_table(const Table& table, const Row& headings, Markers markers) {
  const std::string start =
      headings[0].empty() ? std::string(1, table.separator) : row_text(headings);
  return std::ranges::none_of(markers,
                              [&](std::string_view marker) { return start.starts_with(marker); }) &&
         !starts_with_load(start) && std::ranges::none_of(table.titles, starts_with_load, row_text);
}

/// The column after the last operand. Further operands are under no heading, or "Operand 2".
std::size_t end_of_operands(const Row& headings, std::size_t first) {
  for (std::size_t at = first + 1; at < headings.cells.size(); ++at) {
    std::string heading(headings[at]);
    std::erase_if(heading, is_digit);
    if (!heading.empty() && !operand_column.has_heading(heading)) return at;
  }
  return std::string::npos;
}

std::vector<TypedLine> read_table_lines(const Table& table, const Row& headings, Markers markers,
                                        ProgramProblems& warnings) {
  const std::size_t first = table.place(operand).value_or(0);
  const std::size_t end = end_of_operands(headings, first);
  if (std::ranges::count(table.other_headings(), headings[end]) > 0) {
    warnings.push_back({headings.line, fmt::format("the column {} is not read. Head it Comment, or "
                                                   "Operand 2 if it has operands",
                                                   quote(headings[end]))});
  }
  std::vector<TypedLine> lines;
  for (const Row& row : table.rows) {
    std::string code(table.cell(row, instruction));
    for (std::size_t at = first; at < std::min(end, row.cells.size()); ++at)
      code.append(" ").append(row[at]);
    const std::string_view number = table.cell(row, step);
    const std::string_view comment = table.cell(row, note);
    if (!table.cell(row, instruction).empty() || !is_decimal(number))
      code = fmt::format("{} {}", number, code);
    // Text in any other column is reported as an unknown instruction, and is not lost.
    if (trim(code).empty() && comment.empty() && !is_decimal(row_text(row))) code = row_text(row);

    std::ranges::replace(code, '\n', ' ');
    TypedLine line = split_off_comment(row.line, code, markers);
    if (line.comment.empty()) line.comment = comment;
    line.is_from_sheet = table.separator != ' ';
    lines.push_back(std::move(line));
  }
  return lines;
}

}  // namespace

bool starts_with_load(std::string_view text) {
  for (const std::string& word : words_of(upper(with_plain_letters(text)), ",;|[]")) {
    if (!is_decimal(word)) return word.starts_with("LD") && word.size() <= 5;
  }
  return false;
}

std::string row_text(const Row& row) { return std::string(trim(join(row.cells, " "))); }

std::vector<TypedLine> read_listing_lines(std::string_view text, Markers markers,
                                          ProgramProblems& problems, ProgramProblems& warnings) {
  const auto table = Table::read(text, listing_columns);
  if (!table || !table->headings || !is_real_table(*table, *table->headings, markers))
    return without_headings(read_typed_lines(text, markers));
  add_row_problems(table->errors, false, problems);
  return read_table_lines(*table, *table->headings, markers, warnings);
}

void add_row_problems(const std::vector<RowProblem>& found, bool is_in_symbols,
                      ProgramProblems& problems) {
  for (const auto& [line, why] : found) problems.push_back({line, why, is_in_symbols});
}

}  // namespace ttyplc
