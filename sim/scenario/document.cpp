#include "sim/scenario/document.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <sstream>
#include <stdexcept>
#include <unordered_map>
#include <utility>

#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include "base/text.hpp"

namespace ttyplc {
namespace {

/// Thrown to stop parsing, when the rest of the file cannot be understood.
struct Unreadable : std::runtime_error {
  Unreadable(Position at, const std::string& why)
      : std::runtime_error(why), position(std::move(at)) {}
  Position position;
};

/// Builds Nodes from yaml-cpp's events. yaml-cpp's own tree would accept duplicate keys, aliases
/// that contain themselves, and aliases that expand to a huge size.
class Builder final : public YAML::EventHandler {
 public:
  Builder(std::string_view text, const std::string& file, Problems& problems)
      : text_(text), file_(file), problems_(problems) {}

  [[nodiscard]] Position position_of(const YAML::Mark& mark) const {
    return {mark.line + 1, mark.column + 1, file_};
  }

  [[nodiscard]] const NodePtr& root() const { return root_; }
  [[nodiscard]] std::string_view text_at(const YAML::Mark& mark) const {
    return text_.substr(std::min(static_cast<std::size_t>(mark.pos), text_.size()));
  }

  void OnDocumentStart(const YAML::Mark& mark) override {
    if (root_) {
      throw Unreadable(
          position_of(mark),
          "the scenario has ended, but more follows. Remove the rest, or fix the indent");
    }
  }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    open(Node::Kind::empty, mark, anchor);
    close();
  }

  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& value) override {
    check_quote(mark);
    Node& node = open(Node::Kind::scalar, mark, anchor);
    node.text = value;
    node.follows_bang = text_at(mark).starts_with('!') && !text_at(mark).starts_with("!!");
    close();
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto named = anchors_.find(anchor);
    if (named == anchors_.end())
      throw Unreadable(position_of(mark), "an alias cannot contain itself");
    count(named->second.nodes, named->second.levels, mark);
    attach(named->second);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(Node::Kind::list, mark, anchor);
  }
  void OnSequenceEnd() override { close(); }

  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(Node::Kind::map, mark, anchor);
  }
  void OnMapEnd() override { close(); }

 private:
  /// A node, and its size with every alias in it expanded.
  struct Built {
    NodePtr node;
    std::size_t nodes = 1;
    std::size_t levels = 1;
  };

  struct Open {
    Node node;
    YAML::anchor_t anchor;
    std::size_t nodes = 1;
    std::size_t levels = 1;
  };

  void count(std::size_t nodes, std::size_t levels, const YAML::Mark& mark) {
    nodes_ += nodes;
    if (nodes_ > max_nodes) {
      throw Unreadable(position_of(mark),
                       "with its aliases expanded, this has over a million values");
    }
    if (open_.size() + levels > max_levels) {
      throw Unreadable(position_of(mark), fmt::format("this is over {} levels deep", max_levels));
    }
  }

  Node& open(Node::Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
    count(1, 1, mark);
    return open_.emplace_back(Open{{.kind = kind, .position = position_of(mark)}, anchor}).node;
  }

  void close() {
    Open done = std::move(open_.back());
    open_.pop_back();
    if (done.node.kind == Node::Kind::map) pair_up(done.node);
    const Built built{std::make_shared<Node>(std::move(done.node)), done.nodes, done.levels};
    if (done.anchor != YAML::NullAnchor) anchors_[done.anchor] = built;
    attach(built);
  }

  void attach(const Built& built) {
    if (open_.empty()) {
      root_ = built.node;
      return;
    }
    Open& parent = open_.back();
    parent.node.items.push_back(built.node);
    parent.nodes += built.nodes;
    parent.levels = std::max(parent.levels, built.levels + 1);
  }

  /// A map's children arrive as a list: key, value, key, value.
  void pair_up(Node& map) {
    const std::vector<NodePtr> children = std::exchange(map.items, {});
    std::unordered_map<std::string, Position> seen;
    std::vector<NodePtr> merged;
    for (std::size_t i = 0; i + 1 < children.size(); i += 2) {
      const Node& key = *children[i];
      const NodePtr& value = children[i + 1];
      if (key.kind != Node::Kind::scalar) {
        problems_.add(key.position, "a key must be a name. Put this one in quotes, or remove it");
      } else if (value->kind == Node::Kind::empty && key.text.find(':') != std::string::npos) {
        problems_.add(key.position, "{} needs a space after its colon", quote(key.text));
      } else if (key.text == "<<" && value->kind == Node::Kind::list) {
        merged.insert(merged.end(), value->items.begin(), value->items.end());
      } else if (key.text == "<<") {
        merged.push_back(value);
      } else if (const auto [first, is_new] = seen.emplace(lower(key.text), key.position); is_new) {
        map.entries.push_back({key.text, key.position, value});
      } else {
        problems_.add(key.position, "{} is given twice, first on line {}. Remove one",
                      quote(key.text), first->second.line);
      }
    }
    for (const NodePtr& other : merged) {
      if (other->kind != Node::Kind::map) {
        problems_.add(map.position, "<< merges a map or a list of maps, as in <<: *name");
      }
      for (const Entry& entry : other->entries) {
        if (seen.emplace(lower(entry.name), entry.position).second) map.entries.push_back(entry);
      }
    }
  }

  /// With an unclosed quote, yaml-cpp silently reads the rest of the file as one string.
  void check_quote(const YAML::Mark& mark) const {
    const std::string_view rest = text_at(mark);
    if (!rest.starts_with('"') && !rest.starts_with('\'')) return;
    for (std::size_t i = 1; i < rest.size(); ++i) {
      const bool escapes_next = rest[0] == '"' ? rest[i] == '\\' : rest.substr(i, 2) == "''";
      if (escapes_next) {
        ++i;
      } else if (rest[i] == rest[0]) {
        return;
      }
    }
    throw Unreadable(position_of(mark), "this quote is never closed. Close it");
  }

  std::string_view text_;
  const std::string& file_;
  Problems& problems_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Built> anchors_;
  std::size_t nodes_ = 0;
  NodePtr root_;
};

/// Finds a tab or a full-width space in an indent. For a tab, yaml-cpp says only "illegal map
/// value". It treats a full-width space as a letter.
std::optional<Problem> find_bad_indent(std::string_view text, const std::string& file) {
  for (int line = 1; !text.empty(); ++line) {
    const std::size_t spaces = std::min(text.find_first_not_of(' '), text.size());
    const std::string_view row = text.substr(0, text.find('\n'));
    const std::string_view content = trim(row);
    const Position position{line, static_cast<int>(spaces) + 1, file};
    if (content.starts_with("\u3000")) {
      return Problem{position, "this line is indented with a full-width space. Use plain spaces"};
    }
    if (!content.empty() && !content.starts_with('#') && row[spaces] == '\t') {
      return Problem{position, "this line is indented with a tab. YAML needs spaces"};
    }
    text.remove_prefix(std::min(row.size() + 1, text.size()));
  }
  return std::nullopt;
}

}  // namespace

Position Entry::value_position() const {
  return value->kind == Node::Kind::empty ? position : value->position;
}

NodePtr parse_document(const std::string& text, Problems& problems, const std::string& file) {
  std::istringstream stream(text);
  Builder builder(text, file, problems);
  try {
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(builder)) {
    }
    return builder.root() ? builder.root() : std::make_shared<Node>();
  } catch (const Unreadable& error) {
    problems.add(error.position, "{}", error.what());
  } catch (const YAML::Exception& error) {
    const Position position = builder.position_of(error.mark);
    if (const auto bad_indent = find_bad_indent(text, file)) {
      problems.add(bad_indent->position, "{}", bad_indent->message);
    } else if (builder.text_at(error.mark).starts_with('@')) {
      problems.add(position, "a value that starts with @ needs quotes round it");
    } else if (builder.text_at(error.mark).starts_with("```")) {
      problems.add(position, "``` is Markdown, and not YAML. Remove this line");
    } else if (builder.text_at(error.mark).starts_with('?')) {
      problems.add(position, "between brackets, a value with ? in it needs quotes round it");
    } else {
      problems.add(position,
                   "this is not YAML ({}). Check the indents, colons and brackets up to here",
                   printable(error.msg));
    }
  }
  return nullptr;
}

Entry scalar_entry(std::string name, std::string text, const Position& position) {
  return {std::move(name), position,
          std::make_shared<Node>(
              Node{.kind = Node::Kind::scalar, .position = position, .text = std::move(text)})};
}

Entry map_entry(std::string name, std::vector<Entry> entries, const Position& position) {
  return {std::move(name), position,
          std::make_shared<Node>(
              Node{.kind = Node::Kind::map, .position = position, .entries = std::move(entries)})};
}

Entry list_entry(std::string name, std::vector<NodePtr> items, const Position& position) {
  return {std::move(name), position,
          std::make_shared<Node>(
              Node{.kind = Node::Kind::list, .position = position, .items = std::move(items)})};
}

const std::string* scalar_of(const Entry& entry, Problems& problems) {
  if (entry.value->kind == Node::Kind::scalar) return &entry.value->text;
  const bool is_empty = entry.value->kind == Node::Kind::empty;
  problems.add(entry.value_position(), "{} {}", printable(entry.name),
               is_empty ? "has no value. Give one, or remove it" : "takes a single value");
  return nullptr;
}

const std::vector<Entry>& entries_of(const Entry& entry, std::string_view example,
                                     Problems& problems) {
  const Node& value = *entry.value;
  if (value.kind != Node::Kind::map && value.kind != Node::Kind::empty) {
    problems.add(entry.value_position(), "{} takes keys with values, as in {}{}",
                 printable(entry.name), example,
                 value.text.find(':') == std::string::npos ? "" : ". Put a space after each colon");
  }
  return entry.value->entries;
}

std::vector<Entry> items_of(const Entry& entry) {
  if (entry.value->kind != Node::Kind::list) return {entry};
  std::vector<Entry> items;
  items.reserve(entry.value->items.size());
  for (const auto& item : entry.value->items) items.push_back({entry.name, entry.position, item});
  return items;
}

std::vector<Entry> section_items(const Entry& section, Problems& problems) {
  if (section.value->kind == Node::Kind::empty) return {};
  if (section.value->kind != Node::Kind::map) return items_of(section);
  problems.add(section.value_position(), "{} is a list. Begin each item with \"- \"",
               lower(section.name));
  return {};
}

void reject_key(const Entry& entry, std::string_view where, const std::vector<std::string>& known,
                Problems& problems) {
  std::string advice = problems.is_full() ? " " : suggestion(entry.name, known);
  if (advice.empty()) advice = " The keys are " + join(known, ", ");
  if (entry.name.find("\u3000") != std::string::npos)
    advice = " It has a full-width space: use plain ones";
  problems.add(entry.position, "no key called {} in {}.{}", quote(entry.name), where, advice);
}

}  // namespace ttyplc
