#pragma once

#include <array>
#include <cstdint>
#include <map>

namespace ttyplc::melsec {

/// A large memory that is rarely used. It reads as zeros, and takes room only where it is written.
class Store {
 public:
  [[nodiscard]] std::uint16_t get(unsigned index) const {
    const auto page = pages_.find(index / page_size);
    return page == pages_.end() ? 0 : page->second[index % page_size];
  }

  void set(unsigned index, std::uint16_t value) {
    pages_[index / page_size][index % page_size] = value;
  }

 private:
  static constexpr unsigned page_size = 256;
  std::map<unsigned, std::array<std::uint16_t, page_size>> pages_;
};

}  // namespace ttyplc::melsec
