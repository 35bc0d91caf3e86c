#pragma once

#include <cstdint>

#include "devices/melsec/nak.hpp"
#include "devices/melsec/store.hpp"

namespace ttyplc::melsec {

/// The link unit's own memory: settings, error lamps, and room for the user.
class BufferMemory {
 public:
  static constexpr unsigned size_in_words = 0x800;
  /// Where the first word lies among the byte addresses of TR and TW.
  static constexpr unsigned first_byte_address = 0x400;

  explicit BufferMemory(int format);

  [[nodiscard]] std::uint16_t get(unsigned address) const { return words_.get(address); }
  void set(unsigned address, std::uint16_t value);

  /// The low byte of each word comes first.
  [[nodiscard]] std::uint16_t get_byte(unsigned offset) const;
  void set_byte(unsigned offset, std::uint16_t value);

  /// An error lamp stays lit until the host puts it out.
  void light(ErrorLamp lamp);
  [[nodiscard]] bool is_lit(ErrorLamp lamp) const;

  void keep(Archive& archive) { words_.keep(archive); }

 private:
  Store words_;
};

}  // namespace ttyplc::melsec
