#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ttyplc {

/// One row of CSV or of tab-separated text.
struct Row {
  int line = 0;  ///< where it starts in the text, from 1
  std::vector<std::string> cells;

  /// The cell without spaces around it. Empty if the row has no such column.
  [[nodiscard]] std::string_view operator[](std::size_t column) const;
};

/// The first tab, comma or semicolon in the first two lines, or 0 if they have none.
char separator_of(std::string_view text);
/// A quoted cell may hold the separator, a line break, and a doubled quote.
std::vector<Row> read_rows(std::string_view text, char separator);

}  // namespace ttyplc
