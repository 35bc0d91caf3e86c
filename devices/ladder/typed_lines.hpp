#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace ttyplc {

/// One line of a program listing that a person typed.
struct TypedLine {
  int number = 0;
  std::string code;  ///< with full-width letters and spaces changed to ASCII
  std::string comment;
  bool is_from_sheet = false;  ///< a row of a table, so a spreadsheet may have changed its numbers
};

/// A comment starts with one of the `markers`, outside double quotes.
TypedLine split_off_comment(int number, std::string_view line,
                            std::initializer_list<std::string_view> markers);
/// Whether the word is only dashes, which manuals print where an instruction has no operand.
bool is_dashes(std::string_view word);

/// Skips empty lines.
std::vector<TypedLine> read_typed_lines(std::string_view text,
                                        std::initializer_list<std::string_view> markers);

}  // namespace ttyplc
