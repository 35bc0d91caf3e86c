#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/result.hpp"

namespace ttyplc {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

std::string lower(std::string_view text);
std::string upper(std::string_view text);
std::string_view trim(std::string_view text);
bool same_name(std::string_view one, std::string_view other);
/// Changes full-width letters and spaces (from a Japanese keyboard) and no-break spaces (from a web
/// page) to ASCII.
std::string with_plain_letters(std::string_view text);

/// Users' text with its control characters made visible, so that it cannot steer a terminal.
std::string printable(std::string_view text);
/// The same in quotes, and cut short if it is long.
std::string quote(std::string_view text);

/// The pieces between separators, trimmed. An empty text has none.
std::vector<std::string_view> split(std::string_view text, char separator);
/// Splits at spaces and at any of the `separators`. A quoted text is one word, with its quotes.
std::vector<std::string> words_of(std::string_view code, std::string_view separators = "");
std::string join(const std::vector<std::string>& items, std::string_view between);
/// "a, b or c".
std::string one_of(const std::vector<std::string>& items);
/// "a, b and c", with "and" as the last joint.
std::string listed(const std::vector<std::string>& items, std::string_view last_joint);
/// "1 word", "2 words".
std::string counted(std::uint64_t count, std::string_view noun);
/// ` Did you mean "jam"?` if a known name is close to this one, and otherwise nothing.
std::string suggestion(std::string_view name, const std::vector<std::string>& known);

/// Where a name stands among these, in any letter case. `kind` says what they are, for the error.
Result<std::size_t> place_among(const std::vector<std::string>& known, std::string_view name,
                                std::string_view kind);

/// Numbers as people write them: decimal even with leading zeros, or 0x….
std::optional<std::int64_t> parse_integer(std::string_view text);
std::optional<double> parse_number(std::string_view text);
/// on, off, true, false, yes, no, 1 or 0.
std::optional<bool> parse_flag(std::string_view text);
/// Whether the word is one or more of the digits 0 to 9.
bool is_decimal(std::string_view word);

/// Numbers as the wire has them: nothing but digits and capitals.
std::optional<unsigned> parse_digits(std::string_view text, unsigned base);
std::string hex(unsigned value, std::size_t width);

std::uint32_t to_bcd(unsigned value);

/// Inline, since programs call it in every scan, and the call costs more than the work.
constexpr std::optional<unsigned> from_bcd(std::uint32_t digits) {
  unsigned value = 0;
  for (unsigned worth = 1; digits != 0; digits >>= 4U, worth *= 10) {
    if ((digits & 0xFU) > 9) return std::nullopt;
    value += (digits & 0xFU) * worth;
  }
  return value;
}

/// The `name` of each row of a table, for suggestions and lists.
template <class Rows>
std::vector<std::string> names_of(const Rows& rows) {
  std::vector<std::string> names;
  names.reserve(std::size(rows));
  for (const auto& row : rows) names.emplace_back(row.name);
  return names;
}

/// The row with this `name` in any letter case, or null.
template <class Rows>
const typename Rows::value_type* find_named(const Rows& rows, std::string_view name) {
  for (const auto& row : rows) {
    if (same_name(row.name, name)) return &row;
  }
  return nullptr;
}

}  // namespace ttyplc
