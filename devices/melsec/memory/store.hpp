#pragma once

#include <array>
#include <cstdint>
#include <map>

#include "base/archive.hpp"

namespace ttyplc::melsec {

/// A large memory that is rarely used. It reads as zeros, and takes room only where it is written.
class Store {
 public:
  [[nodiscard]] std::uint16_t get(unsigned index) const {
    const auto page = pages_.find(index / page_size);
    return page == pages_.end() ? 0 : page->second.words[index % page_size];
  }

  void set(unsigned index, std::uint16_t value) {
    pages_[index / page_size].words[index % page_size] = value;
  }

  void serialize(Archive& archive) { archive("pages", pages_); }

 private:
  static constexpr unsigned page_size = 256;

  struct Page {
    std::array<std::uint16_t, page_size> words{};

    void serialize(Archive& archive) { archive("words", std::span<std::uint16_t>(words)); }
  };

  std::map<unsigned, Page> pages_;
};

}  // namespace ttyplc::melsec
