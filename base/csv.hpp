#pragma once

#include <string>
#include <string_view>
#include <vector>

// Cuts text into rows and cells. To read a user's table, use base/table.hpp.
namespace ttyplc {

/// One row of CSV or of tab-separated text.
struct Row {
  int line = 0;  ///< where it starts in the text, from 1
  std::vector<std::string> cells;

  /// The cell without spaces around it. Empty if the row has no such column.
  [[nodiscard]] std::string_view operator[](std::size_t column) const;
  /// The number of cells that are not empty.
  [[nodiscard]] std::size_t filled() const;
};

/// A quoted cell may hold the separator, a line break, and a doubled quote. A quote that is not
/// closed at the end of a cell is only a character, so it cannot swallow the rows below it.
std::vector<Row> read_rows(std::string_view text, char separator);

}  // namespace ttyplc
