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

  /// Where to report an error in the value. An empty value has no position, so the key's is used.
  [[nodiscard]] Position value_position() const;
};

/// A YAML value. Scalars stay text, because only the code that reads one knows whether 0100 is a
/// number or an address. In a map, `<<` is already merged, and the keys are unique ignoring case.
struct Node {
  enum class Kind : std::uint8_t { empty, scalar, list, map };

  Kind kind = Kind::empty;
  Position position;
  std::string text;
  bool follows_bang = false;  ///< YAML read a "!" before the value as a tag, and removed it
  std::vector<std::shared_ptr<const Node>> items;
  std::vector<Entry> entries;

  [[nodiscard]] bool is_blank() const { return text.empty() && items.empty() && entries.empty(); }
};

using NodePtr = std::shared_ptr<const Node>;

/// Null if the text cannot be read at all. `file` is for its positions.
NodePtr parse_document(const std::string& text, Problems& problems, const std::string& file = "");

// For documents that the program makes.
Entry scalar_entry(std::string name, std::string text, const Position& position = {});
Entry map_entry(std::string name, std::vector<Entry> entries, const Position& position = {});
Entry list_entry(std::string name, std::vector<NodePtr> items, const Position& position = {});

// Each of these functions adds a problem if the entry's value is the wrong kind.

/// Null if it is not a single value.
const std::string* scalar_of(const Entry& entry, Problems& problems);
/// Reads a scalar with `parse`, which returns a Result. An error becomes a problem.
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
/// The entries of a map. An empty value counts as an empty map. `example` is for the error message.
const std::vector<Entry>& entries_of(const Entry& entry, std::string_view example,
                                     Problems& problems);

/// The items of a list, each as an Entry with the list's name. Any other value is a list of one.
std::vector<Entry> items_of(const Entry& entry);

/// The same for a section such as `events`, which may be empty, but may not be a map.
std::vector<Entry> section_items(const Entry& section, Problems& problems);

/// Adds a problem for a key that is not in `known`.
void reject_key(const Entry& entry, std::string_view where, const std::vector<std::string>& known,
                Problems& problems);

}  // namespace ttyplc
