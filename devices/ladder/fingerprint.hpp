#pragma once

#include <cstdint>
#include <string_view>

namespace ttyplc {

/// A hash (FNV-1a) of a program. Snapshots store it, so the calculation must not change.
class Fingerprint {
 public:
  void add(std::int64_t number) {
    hash_ = (hash_ ^ static_cast<std::uint64_t>(number)) * 0x100000001B3;
  }
  void add(std::string_view text) {
    for (const char c : text) add(c);
  }
  [[nodiscard]] std::uint64_t value() const { return hash_; }

 private:
  std::uint64_t hash_ = 0xCBF29CE484222325;
};

}  // namespace ttyplc
