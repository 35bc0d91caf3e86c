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
};

/// Skips empty lines. A comment starts with one of the `markers`, outside double quotes.
std::vector<TypedLine> read_typed_lines(std::string_view text,
                                        std::initializer_list<std::string_view> markers);

}  // namespace ttyplc
