#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace ttyplc {

inline constexpr unsigned bits_per_word = 16;

/// A word of a Memory. Addresses are resolved to these once, so a scan never looks up a name.
struct Word {
  unsigned index = 0;

  constexpr Word operator+(unsigned offset) const { return {index + offset}; }
  bool operator==(const Word&) const = default;
};

/// A bit of a Memory, counted through all its words with the lowest bit of each first.
struct Bit {
  unsigned index = 0;

  constexpr Bit operator+(unsigned offset) const { return {index + offset}; }
};

constexpr Bit bit_of(Word word, unsigned bit) { return {(word.index * bits_per_word) + bit}; }

constexpr unsigned high_byte(unsigned word) { return (word >> 8U) & 0xFFU; }
constexpr unsigned low_byte(unsigned word) { return word & 0xFFU; }
constexpr unsigned word_of(unsigned high, unsigned low) { return (high << 8U) | low; }

/// Where an address, as a vendor writes it, leads.
struct Address {
  std::string name;  ///< in its usual spelling
  Word word;
  std::optional<unsigned> bit;
  Word area_end;                  ///< just past the last word of the same kind
  std::string_view reserved_for;  ///< the module that owns this terminal, if one does
};

/// A PLC's memory, whatever its make: one run of words, in which each model lays out its areas.
class Memory {
 public:
  explicit Memory(std::size_t words) : words_(words) {}

  [[nodiscard]] std::size_t size() const { return words_.size(); }

  [[nodiscard]] std::uint16_t get(Word word) const { return words_[word.index]; }
  [[nodiscard]] int get_signed(Word word) const { return static_cast<std::int16_t>(get(word)); }
  [[nodiscard]] bool get(Bit bit) const {
    return (words_[bit.index / bits_per_word] & mask(bit)) != 0;
  }

  /// Keeps the low 16 bits, so a negative value is stored in two's complement.
  void set(Word word, std::int64_t value) {
    words_[word.index] = static_cast<std::uint16_t>(value);
  }

  void set(Bit bit, bool on) {
    std::uint16_t& word = words_[bit.index / bits_per_word];
    word = static_cast<std::uint16_t>(on ? word | mask(bit) : word & ~mask(bit));
  }

  [[nodiscard]] std::span<std::uint16_t> words(Word first, std::size_t count) {
    return std::span(words_).subspan(first.index, count);
  }

 private:
  static constexpr unsigned mask(Bit bit) { return 1U << (bit.index % bits_per_word); }

  std::vector<std::uint16_t> words_;
};

}  // namespace ttyplc
