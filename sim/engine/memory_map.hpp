#pragma once

#include <string>
#include <vector>

#include "sim/engine/spec.hpp"

// A device's memory as a person browses it.
namespace ttyplc {

struct MappedArea {
  Address first;
  std::string_view help;
  bool wears_out = false;

  [[nodiscard]] Extent extent() const { return Extent::between(first.word, first.area_end); }
  /// Of its addresses, be they bits or words.
  [[nodiscard]] unsigned count() const { return extent().count / (first.bit ? 1 : bits_per_word); }
};

std::vector<MappedArea> map_areas(const DeviceSpec& device);
/// The address at which the extent starts: a bit's if it is less than a word. Empty for memory
/// that has no addresses.
std::string address_of(const DeviceSpec& device, Extent extent);
/// The input words and then the output words that have named bits; the first two of a kind that has
/// none.
std::vector<Word> terminals_in_use(const DeviceSpec& device);
/// The addresses of a word's bits, from the lowest.
std::vector<std::string> bit_names(const DeviceSpec& device, Word word);

}  // namespace ttyplc
