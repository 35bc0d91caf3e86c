#pragma once

#include <cstdint>
#include <string_view>

#include "base/archive.hpp"

namespace ttyplc {

/// A stream of random numbers (SplitMix64). The standard library is not used, because its
/// distributions differ between implementations, and a seed must give the same run everywhere.
class Random {
 public:
  Random() = default;
  /// Streams with different names are independent, so adding a stream does not change the others.
  Random(std::uint64_t seed, std::string_view stream) : state_(seed) {
    for (const char letter : stream) state_ = next() ^ static_cast<unsigned char>(letter);
  }

  std::uint64_t next() {
    std::uint64_t mixed = state_ += 0x9E3779B97F4A7C15;
    mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
    mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
    return mixed ^ (mixed >> 31);
  }

  /// A uniformly distributed number in [low, high).
  double between(double low, double high) {
    return low + ((high - low) * static_cast<double>(next() >> 11) * 0x1p-53);
  }

  bool chance(double probability) { return between(0, 1) < probability; }
  unsigned below(unsigned limit) { return static_cast<unsigned>(next() % limit); }

  void serialize(Archive& archive) { archive("state", state_); }

 private:
  std::uint64_t state_ = 0;
};

}  // namespace ttyplc
