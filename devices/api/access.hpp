#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/archive.hpp"
#include "devices/api/memory.hpp"

namespace ttyplc {

/// The part of one word that a request has read or written.
struct AccessedWord {
  Word word;
  std::uint16_t mask = 0;       ///< the bits that the request reached
  std::uint16_t value = 0;      ///< those bits, as they were read or written
  std::uint16_t old_value = 0;  ///< the whole word, just before the request

  bool operator==(const AccessedWord&) const = default;
  [[nodiscard]] bool is_whole() const { return mask == UINT16_MAX; }
  void serialize(Archive& archive);
};

/// What a request asked of memory, and what came of it.
struct Access {
  std::string command;          ///< empty if the request has no known command
  std::vector<Extent> touches;  ///< in the order of memory
  bool writes = false;
  bool is_carried_out = false;  ///< its reply may still have been lost
  bool restarts_cpu = false;    ///< it has started or stopped the program, which may clear memory
  std::vector<AccessedWord> words;  ///< in the order of memory; empty unless it is carried out
  std::optional<Extent> forced;     ///< the first word or bit that a force kept it from changing

  /// Call before the request is carried out. Lists the words, with their present values.
  void note_before(const Memory& memory);
  /// Call after it has been carried out.
  void note_after(const Memory& memory);
  /// Null if it has not reached that word.
  [[nodiscard]] const AccessedWord* find(Word word) const;

  void serialize(Archive& archive);
};

}  // namespace ttyplc
