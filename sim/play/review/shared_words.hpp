#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "devices/api/access.hpp"
#include "sim/play/journal_history.hpp"

namespace ttyplc {

/// Finds words that a host reads and writes back, while the PLC changes other bits of them.
class SharedWords {
 public:
  struct Conflict {
    Word word;
    unsigned plc_bits = 0;       ///< that the PLC changes, and no host does
    std::vector<Record> frames;  ///< the read, and the write
  };

  /// Takes a request that was carried out. `earlier` has the same host's latest frames, the newest
  /// first. It is needed only for a write.
  void see(const Record& frame, const std::vector<const Record*>& earlier);
  /// Whether it has words whose changes between two requests would matter.
  [[nodiscard]] bool wants_samples() const { return !write_backs_.empty(); }
  /// Every write that this memory has had must have been seen.
  void sample(const Memory& memory);
  /// Call when memory changes for a reason that says nothing about the program, such as a power
  /// cut.
  void forget_values();

  /// Each word is given only once.
  std::optional<Conflict> take_conflict();

 private:
  struct History {
    std::uint16_t value = 0;
    std::uint16_t plc_bits = 0;
    std::uint16_t host_bits = 0;
    bool is_known = false;
    bool is_number = false;  ///< the PLC has changed the host's bits and others at one time
    bool is_reported = false;
  };

  struct WriteBack {
    bool has_kept_bits =
        false;  ///< that were on. Without any, the host may have written a constant
    std::vector<Record> frames;
  };

  static constexpr unsigned page_size = 32;

  History& history_of(Word word);
  void observe(Word word, std::uint16_t value);
  void note_write(const AccessedWord& written, const Record& frame,
                  const std::vector<const Record*>& earlier);

  std::map<unsigned, std::array<History, page_size>> pages_;
  std::map<unsigned, WriteBack> write_backs_;  ///< by the word's index
  bool may_have_conflict_ = false;
};

}  // namespace ttyplc
