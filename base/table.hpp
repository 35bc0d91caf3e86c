#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/csv.hpp"

namespace ttyplc {

/// A column that a reader looks for.
struct Column {
  /// The headings that it may have, between bars, the best first: "comment|description". Letter
  /// case, spaces, punctuation and a unit in brackets do not matter.
  std::string_view headings;
  bool is_required = false;

  [[nodiscard]] bool has_heading(std::string_view cell) const;
};

struct RowProblem {
  int line = 0;
  std::string why;
};

/// A table as people save it. Tabs, commas, semicolons or bars may separate its cells, or spaces
/// may align them under their headings. It may have titles, empty rows and columns, other columns,
/// and headings that are repeated on each page.
class Table {
 public:
  /// Whether a row is data, if its cells are in the order of the columns.
  using IsData = std::function<bool(const Row&)>;

  /// The headings are the first row that names two columns or more, and all the required ones. With
  /// no such row, the columns go by position, and the titles end at the first row that `is_data`.
  /// Returns nothing if there is neither. Such a row must be among the first 200.
  static std::optional<Table> read(std::string_view text, std::span<const Column> columns,
                                   const IsData& is_data = nullptr);

  /// Where one of the columns that were asked for is. Nothing if the headings lack it.
  [[nodiscard]] std::optional<std::size_t> place(std::size_t column) const {
    return places_.at(column);
  }
  /// Without spaces around it. Empty if the table or the row lacks this column.
  [[nodiscard]] std::string_view cell(const Row& row, std::size_t column) const;
  /// The headings that name none of the columns.
  [[nodiscard]] std::vector<std::string> other_headings() const;

  char separator = 0;
  std::vector<Row> titles;
  std::optional<Row> headings;
  std::vector<Row> rows;           ///< none is empty
  std::vector<RowProblem> errors;  ///< for headings that are there twice
  /// For data that is above the headings, or to the right of them.
  std::vector<RowProblem> warnings;

 private:
  bool take_headings(std::vector<Row>& all, std::span<const Column> columns);
  bool take_data(std::vector<Row>& all, std::size_t columns, const IsData& is_data);
  void place_columns(const Row& row, std::span<const Column> columns);
  void warn_of_long_rows(const Row& row_of_headings);

  std::vector<std::optional<std::size_t>> places_;
};

}  // namespace ttyplc
