#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

// What the text of every vendor's listings has in common.
namespace ttyplc {

/// Cells, from a line of CSV or of tab-separated text.
struct Row {
  int line = 0;
  std::vector<std::string> cells;

  /// Empty past the row's end.
  [[nodiscard]] std::string_view operator[](std::size_t column) const;
};

/// A tab, a comma or a semicolon, by the first two lines; 0 if they have none.
char separator_of(std::string_view text);
/// A quoted cell may hold the separator, a line break, and a quote that is doubled.
std::vector<Row> read_rows(std::string_view text, char separator);

/// A Japanese keyboard gives U+FF01 to U+FF5E for ASCII, and web pages give no-break spaces.
std::string with_plain_letters(std::string_view text);

/// A line that a person typed.
struct TypedLine {
  int number = 0;
  std::string code;  ///< with full-width letters and spaces made plain
  std::string comment;
};

/// A comment starts with one of the `markers`, outside double quotes.
std::vector<TypedLine> read_typed_lines(std::string_view text,
                                        std::initializer_list<std::string_view> markers);

/// The words between spaces and any of the `separators`. A quoted text is one, with its quotes.
std::vector<std::string> words_of(std::string_view code, std::string_view separators = "");

bool is_decimal(std::string_view word);

/// FNV-1a, over numbers.
class Fingerprint {
 public:
  void add(std::int64_t number) {
    hash_ = (hash_ ^ static_cast<std::uint64_t>(number)) * 0x100000001B3;
  }
  void add(std::string_view text) {
    for (const char c : text) add(c);
  }
  [[nodiscard]] std::uint64_t value() const { return hash_; }

 private:
  std::uint64_t hash_ = 0xCBF29CE484222325;
};

}  // namespace ttyplc
