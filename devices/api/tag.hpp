#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/archive.hpp"
#include "base/result.hpp"
#include "devices/api/memory.hpp"

namespace ttyplc {

enum class TagType : std::uint8_t { bit, int16, uint16, int32, uint32, bcd, bcd32, real, text };

Result<TagType> parse_tag_type(std::string_view name);
std::string_view to_string(TagType type);
std::vector<std::string> tag_type_names();

/// A name and a type for a place in memory. Types of two words have the low word first.
struct Tag {
  std::string name;
  Address address;
  TagType type = TagType::uint16;
  double scale = 1;     ///< what one count is worth
  unsigned length = 0;  ///< of a text, in characters
  std::string unit;
  std::string help;
  bool is_driven = false;                      ///< an input that the mechanics set
  std::span<const std::string_view> meanings;  ///< of a code's values, from 0

  [[nodiscard]] Extent extent() const;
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

  static Write of(Bit bit, bool on) {
    const auto one = static_cast<std::uint16_t>(1U << (bit.index % bits_per_word));
    return {Word{bit.index / bits_per_word}, one, on ? one : std::uint16_t{0}};
  }

  void apply(Memory& memory) const { memory.set(word, (memory.get(word) & ~mask) | value); }

  void serialize(Archive& archive) {
    archive("word", word.index);
    archive("mask", mask);
    archive("value", value);
  }
};

/// What must be written for the tag to hold this value.
Result<std::vector<Write>> encode(const Tag& tag, std::string_view value);

/// The same for a number that was worked out. It is rounded, and wraps as in a PLC if it is too
/// large.
std::vector<Write> encode_wrapping(const Tag& tag, double value);
/// Whether it would not have to wrap.
bool fits(const Tag& tag, double value);

/// The value of a tag that is no text. BCD with a digit above 9 is not a number, and gives NaN.
double decode(const Tag& tag, const Memory& memory);
std::string text_of(const Tag& tag, const Memory& memory);

Result<std::uint16_t> parse_word(std::string_view text, TagType type);
Result<bool> parse_bit(std::string_view text);

}  // namespace ttyplc
