#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/scenario/problems.hpp"

namespace ttyplc {

inline constexpr std::size_t max_levels = 64;
inline constexpr std::size_t max_nodes = 1'000'000;

struct Node;

/// A key of a map, with its value.
struct Entry {
  std::string name;
  Position position;
  std::shared_ptr<const Node> value;

  /// Where to report a fault in the value. An empty one has no place of its own.
  [[nodiscard]] Position value_position() const;
};

/// A YAML value. Scalars stay text, since only their reader knows what 0100 means. A map has had
/// its `<<` merged, and no two of its keys differ only in case.
struct Node {
  enum class Kind : std::uint8_t { empty, scalar, list, map };

  Kind kind = Kind::empty;
  Position position;
  std::string text;
  bool follows_bang = false;  ///< YAML takes a "!" before a value for a tag, which is no part of it
  std::vector<std::shared_ptr<const Node>> items;
  std::vector<Entry> entries;

  [[nodiscard]] bool is_blank() const { return text.empty() && items.empty() && entries.empty(); }
};

/// Null if the text cannot be read at all.
std::shared_ptr<const Node> parse_document(const std::string& text, Problems& problems);

// Each of these adds a problem if the entry's value is of another kind.

/// Null if it is not a single value.
const std::string* scalar_of(const Entry& entry, Problems& problems);
/// The value as `parse` reads it. That gives a Result, whose error becomes a problem.
template <class Parse>
auto read_scalar(const Entry& entry, Parse parse, Problems& problems) {
  std::optional<typename decltype(parse(""))::value_type> value;
  if (const std::string* text = scalar_of(entry, problems)) {
    auto parsed = parse(*text);
    if (parsed) {
      value = std::move(*parsed);
    } else {
      problems.add(entry.value_position(), "{}", parsed.error());
    }
  }
  return value;
}
/// An empty value counts as an empty map. `example` shows what is meant.
const std::vector<Entry>& entries_of(const Entry& entry, std::string_view example,
                                     Problems& problems);

/// A list's items, each under the list's own name. Any other value counts as a list of one.
std::vector<Entry> items_of(const Entry& entry);

/// Adds a problem for a key that is none of the `known`.
void reject_key(const Entry& entry, std::string_view where, const std::vector<std::string>& known,
                Problems& problems);

}  // namespace ttyplc
