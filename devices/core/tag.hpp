#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "devices/core/memory.hpp"
#include "devices/core/result.hpp"

namespace ttyplc {

enum class TagType : std::uint8_t { bit, int16, uint16, int32, uint32, bcd, bcd32, real, text };

Result<TagType> parse_tag_type(std::string_view name);
std::string_view to_string(TagType type);

/// A name and a type for a place in memory. Types of two words have the low word first.
struct Tag {
  std::string name;
  Address address;
  TagType type = TagType::uint16;
  double scale = 1;     ///< what one count is worth
  unsigned length = 0;  ///< of a text, in characters
  std::string unit;
  std::string help;
};

/// A bare address as a tag: a bit, or an unsigned word.
Tag plain_tag(const Address& address);

/// Whether the tag's type can lie at its address, and ends within that area.
Result<void> check_fit(const Tag& tag);

/// The tag of the same type that lies just after this one.
Result<Tag> following(Tag tag);

/// A change to some bits of a word.
struct Write {
  Word word;
  std::uint16_t mask = 0xFFFF;
  std::uint16_t value = 0;

  void apply(Memory& memory) const { memory.set(word, (memory.get(word) & ~mask) | value); }
};

/// What must be written for the tag to hold this value.
Result<std::vector<Write>> encode(const Tag& tag, std::string_view value);

Result<std::uint16_t> parse_word(std::string_view text, TagType type);
Result<bool> parse_bit(std::string_view text);

}  // namespace ttyplc
