#include "sim/engine/tag_text.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "base/text.hpp"
#include "sim/engine/memory_map.hpp"

namespace ttyplc {
namespace {

constexpr std::size_t max_tags_shown = 16;

std::string value_with_unit(const Tag& tag, const Memory& memory) {
  if (tag.type == TagType::text) return quote(text_of(tag, memory));
  const double value = decode(tag, memory);
  if (tag.type == TagType::bit) return value != 0 ? "on" : "off";
  if (std::isnan(value)) return "not a number";
  if (value >= 0 && value < static_cast<double>(tag.meanings.size()))
    return std::string(tag.meanings[static_cast<std::size_t>(value)]);
  return fmt::format("{:.10g}{}{}", value, tag.unit.empty() ? "" : " ", tag.unit);
}

/// The tags that a request reaches, each once, in the order of memory.
std::vector<const Tag*> tags_reached(const DeviceSpec& device, const Access& access) {
  std::vector<const Tag*> tags;
  for (const Extent extent : access.touches) {
    for (const Tag* tag : device.tags_in(extent)) {
      if (std::ranges::count(tags, tag) == 0) tags.push_back(tag);
    }
  }
  return tags;
}

/// Nothing if the request has reached only a part of the tag.
std::optional<std::string> describe_accessed(Tag tag, const Access& access) {
  const Extent extent = tag.extent();
  Memory memory(std::max(extent.count / bits_per_word, 1U));
  for (unsigned i = 0; i < memory.size(); ++i) {
    const AccessedWord* word = access.find(tag.address.word + i);
    if (word == nullptr || (tag.type != TagType::bit && !word->is_whole())) return std::nullopt;
    memory.set(Word{i}, word->value);
  }
  tag.address.word = {};
  return describe_tag(tag, memory);
}

/// A word with named bits is told by the bits that are on. Values come first, and bits last.
std::vector<std::string> describe_values(const std::vector<const Tag*>& tags,
                                         const Access& access) {
  std::vector<std::string> values;
  std::vector<std::string> bits;
  std::vector<Word> told_by_bits;
  for (const Tag* tag : tags) {
    const AccessedWord* word = access.find(tag->address.word);
    if (tag->type != TagType::bit || word == nullptr) continue;
    if (((word->value >> tag->address.bit.value_or(0)) & 1) != 0) {
      bits.push_back(tag->name);
    } else if (!word->is_whole() && access.writes) {
      bits.push_back(tag->name + " = off");
    } else {
      continue;
    }
    told_by_bits.push_back(word->word);
  }
  for (const Tag* tag : tags) {
    const bool is_told =
        !tag->has_order() && std::ranges::count(told_by_bits, tag->address.word) > 0;
    if (tag->type == TagType::bit || is_told) continue;
    values.push_back(describe_accessed(*tag, access).value_or("a part of " + tag->name));
  }
  values.insert(values.end(), bits.begin(), bits.end());
  if (!values.empty()) return values;
  for (const Tag* tag : tags) values.push_back(tag->name + " = off");
  return values;
}

/// For a request that moved no values. A word's name stands for its bits too.
std::vector<std::string> names_only(const std::vector<const Tag*>& tags) {
  std::vector<std::string> names;
  for (const Tag* tag : tags) {
    const bool is_in_word =
        tag->type == TagType::bit && std::ranges::any_of(tags, [&](const Tag* other) {
          return other->type != TagType::bit && other->extent().overlaps(tag->extent());
        });
    if (!is_in_word) names.push_back(tag->name);
  }
  return names;
}

}  // namespace

std::string describe_tag(const Tag& tag, const Memory& memory) {
  return fmt::format("{} = {}", tag.name, value_with_unit(tag, memory));
}

std::string describe_place(const DeviceSpec& device, Extent extent) {
  for (const Tag* tag : device.tags_in(extent)) {
    if (tag->extent() == extent) return fmt::format("`{}` ({})", tag->name, tag->address.name);
  }
  return address_of(device, extent);
}

std::string meaning_with_tags(const PortName& port, const Exchange& exchange) {
  if (port.spec == nullptr) return exchange.meaning;
  const Access& access = exchange.access;
  const std::vector<const Tag*> tags = tags_reached(*port.spec, access);
  std::vector<std::string> parts =
      access.is_carried_out ? describe_values(tags, access) : names_only(tags);
  if (parts.size() > max_tags_shown) {
    const std::size_t left_out = parts.size() - max_tags_shown;
    parts.resize(max_tags_shown);
    parts.push_back(fmt::format("and {} more", left_out));
  }

  std::string text = exchange.meaning;
  if (!parts.empty()) text += fmt::format(" ({})", join(parts, ", "));
  if (access.forced) {
    text += fmt::format("; {} is forced, and keeps its forced value",
                        describe_place(*port.spec, *access.forced));
  }
  return text;
}

}  // namespace ttyplc
