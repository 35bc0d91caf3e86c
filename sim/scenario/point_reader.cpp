#include "sim/scenario/point_reader.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "base/text.hpp"

namespace ttyplc {
namespace {

Result<double> parse_scale(std::string_view text) {
  const auto scale = parse_number(text);
  if (!scale || *scale <= 0) return failure("a scale is a number above 0, not {}", quote(text));
  return *scale;
}

Result<unsigned> parse_length(std::string_view text) {
  const auto length = parse_integer(text);
  if (!length || *length < 1 || *length > 256) {
    return failure("a length is 1 to 256 characters, not {}", quote(text));
  }
  return static_cast<unsigned>(*length);
}

/// True for high-first.
Result<bool> parse_order(std::string_view text) {
  if (same_name(trim(text), "high-first")) return true;
  if (same_name(trim(text), "low-first")) return false;
  return failure("an order is low-first or high-first, not {}", quote(text));
}

void read_tag_key(const Entry& entry, Tag& tag, Problems& problems) {
  const std::string key = lower(entry.name);
  if (key == "type") {
    tag.type = read_scalar(entry, parse_tag_type, problems).value_or(tag.type);
  } else if (key == "scale") {
    tag.scale = read_scalar(entry, parse_scale, problems).value_or(1);
  } else if (key == "length") {
    tag.length = read_scalar(entry, parse_length, problems).value_or(1);
  } else if (key == "order") {
    tag.is_high_first = read_scalar(entry, parse_order, problems).value_or(false);
  } else if (key == "unit" || key == "help") {
    if (const auto* text = scalar_of(entry, problems))
      (key == "unit" ? tag.unit : tag.help) = *text;
  } else if (key != "at") {
    reject_key(entry, "a tag", {"at", "type", "scale", "unit", "length", "order", "help"},
               problems);
  }
}

/// `batch: D200`, or `oil: {at: D210, …}`.
std::optional<Tag> read_tag(const Entry& entry, const DeviceSpec& device, Problems& problems) {
  const std::vector<Entry>& keys = entry.value->entries;
  const Entry* at = entry.value->kind == Node::Kind::map ? find_named(keys, "at") : &entry;
  if (at == nullptr) {
    problems.add(entry.position, "{} needs an address, as in {{at: D200}}", printable(entry.name));
    return std::nullopt;
  }
  const auto address =
      read_scalar(*at, [&](std::string_view text) { return device.locate(text); }, problems);
  if (!address) return std::nullopt;

  Tag tag = plain_tag(*address);
  tag.name = printable(entry.name);
  for (const Entry& key : keys) read_tag_key(key, tag, problems);
  if ((tag.type == TagType::text) != (tag.length != 0)) {
    problems.add(entry.position, "a tag {}",
                 tag.length == 0 ? "of type text needs a length, in bytes"
                                 : "can have a length: only if its type is text");
  } else if (tag.is_high_first && !tag.has_order()) {
    problems.add(entry.position,
                 "order: is for a text or a type of two words, and {} is of type {}. Give it "
                 "another type:, or remove order:",
                 tag.name, to_string(tag.type));
  } else if (const auto fits = check_fit(tag); !fits) {
    problems.add(at->value_position(), "{}", fits.error());
  }
  return tag;
}

void check_tag_name(const Entry& entry, const DeviceSpec& device, std::span<const Tag> machine_tags,
                    Problems& problems) {
  if (!is_plain_name(entry.name, "_") || is_digit(entry.name.front())) {
    problems.add(entry.position,
                 "{} cannot name a tag. Use up to 64 letters, digits and _, with no "
                 "digit first",
                 quote(entry.name));
  } else if (const Tag* taken = find_named(machine_tags, entry.name)) {
    problems.add(entry.position, "{} is the machine's name for {}. Choose another",
                 quote(entry.name), taken->address.name);
  } else if (std::ranges::any_of(entry.name, is_digit) && device.locate(entry.name)) {
    // Only names with a digit are refused. "bed" is also a hex address (BED), but nobody means
    // that.
    problems.add(entry.position, "{} is an address. A tag goes name: ADDRESS", quote(entry.name));
  }
}

/// Writes a list of values to consecutive addresses, stepping by the size of the tag's type.
void write_values(const Entry& entry, Result<Tag> tag, DeviceSpec& device, Problems& problems) {
  for (const Entry& single : items_of(entry)) {
    if (!tag) {
      problems.add(single.value_position(), "this list runs past the end of its memory area");
      return;
    }
    const auto writes =
        read_scalar(single, [&](std::string_view text) { return encode(*tag, text); }, problems);
    if (writes) device.memory.insert(device.memory.end(), writes->begin(), writes->end());
    tag = following(*tag);
  }
}

}  // namespace

bool is_plain_name(std::string_view name, std::string_view extras) {
  constexpr std::size_t longest = 64;
  return !name.empty() && name.size() <= longest && name.find("\u3000") == std::string_view::npos &&
         std::ranges::all_of(lower(name), [&](char c) {
           return (c >= 'a' && c <= 'z') || is_digit(c) || static_cast<unsigned char>(c) >= 0x80 ||
                  extras.find(c) != std::string_view::npos;
         });
}

Result<void> check_point_name(std::string_view name, const DeviceSpec& device) {
  if (!is_plain_name(name, "_") || is_digit(name.front()))
    return failure("use up to 64 letters, digits and _, with no digit first");
  if (std::ranges::any_of(name, is_digit) && device.locate(name))
    return failure("it is an address");
  return {};
}

void read_tags(const Entry& section, DeviceSpec& device, Problems& problems) {
  const std::size_t machine_tags = device.tags.size();
  for (const Entry& entry : entries_of(section, "{batch: D200}", problems)) {
    check_tag_name(entry, device, std::span(device.tags).first(machine_tags), problems);
    if (auto tag = read_tag(entry, device, problems)) device.tags.push_back(std::move(*tag));
  }
}

void read_memory(const Entry& section, DeviceSpec& device, Problems& problems) {
  std::unordered_map<std::string, const Tag*> tags;
  for (const Tag& tag : device.tags) tags.emplace(lower(tag.name), &tag);

  std::unordered_set<std::string> given;
  for (const Entry& entry : entries_of(section, "{D200: 1234}", problems)) {
    const auto named = tags.find(lower(entry.name));
    const Result<Tag> tag =
        named != tags.end() ? *named->second : device.locate(entry.name).map(plain_tag);
    if (!tag) {
      const bool is_address = std::ranges::any_of(entry.name, is_digit);
      problems.add(entry.position, "{}",
                   is_address ? tag.error()
                              : fmt::format("no tag or address called {}.{}", quote(entry.name),
                                            problems.is_full()
                                                ? ""
                                                : suggestion(entry.name, names_of(device.tags))));
    } else if (!given.insert(tag->address.name).second) {
      problems.add(entry.position, "{} is given a value twice. Remove one", tag->address.name);
    } else if (device.drives(tag->extent())) {
      problems.add(entry.position,
                   "{} is among the inputs that the machine drives, so a value would "
                   "not last. Remove it",
                   tag->name);
    } else {
      write_values(entry, tag, device, problems);
    }
  }
}

}  // namespace ttyplc
