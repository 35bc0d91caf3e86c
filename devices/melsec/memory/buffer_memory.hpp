#pragma once

#include <cstdint>
#include <string>

#include "devices/melsec/memory/store.hpp"
#include "devices/melsec/protocols/nak.hpp"

namespace ttyplc::melsec {

namespace buffer {
inline constexpr unsigned end_code = 0x100;
inline constexpr unsigned error_lamps = 0x101;
inline constexpr unsigned put_out_lamps = 0x102;
inline constexpr unsigned length_unit = 0x103;
inline constexpr unsigned send_area = 0x104;  ///< its start, and then its size
inline constexpr unsigned receive_area = 0x106;
inline constexpr unsigned fixed_length = 0x108;
inline constexpr unsigned on_demand_start = 0x109;
inline constexpr unsigned on_demand_length = 0x10A;
inline constexpr unsigned on_demand_error = 0x10C;
inline constexpr unsigned discard_received = 0x10D;
inline constexpr unsigned is_bidirectional = 0x112;
inline constexpr unsigned answer_time = 0x113;
inline constexpr unsigned collision = 0x114;
inline constexpr unsigned omits_sum = 0x115;
inline constexpr unsigned send_error = 0x116;
inline constexpr unsigned receive_error = 0x117;
inline constexpr unsigned current_mode = 0x118;
inline constexpr unsigned wanted_mode = 0x119;
inline constexpr unsigned flow_control = 0x11A;
inline constexpr unsigned pause_codes = 0x11B;     ///< DC1 and DC3
inline constexpr unsigned wrapping_codes = 0x11C;  ///< DC2 and DC4

/// The mode after the four formats: no-protocol, or bidirectional by 112H.
inline constexpr int program_mode = 5;
}  // namespace buffer

/// The link unit's own memory: settings, error lamps, and room for the user.
class BufferMemory {
 public:
  static constexpr unsigned size_in_words = 0x800;
  static constexpr unsigned size_in_bytes = 2 * size_in_words;
  /// The byte address at which TR and TW find the first word.
  static constexpr unsigned first_byte_address = 0x400;

  /// `format` is 1 to 4, 5 for no-protocol, or 6 for bidirectional.
  explicit BufferMemory(int format);

  [[nodiscard]] std::uint16_t get(unsigned address) const { return words_.get(address); }
  void set(unsigned address, std::uint16_t value);

  /// For TO. Writing 10AH or 10DH also makes a request, which take_request() then returns once.
  void set_by_program(unsigned address, std::uint16_t value);
  bool take_request(unsigned address);

  [[nodiscard]] int mode() const { return mode_; }
  [[nodiscard]] bool counts_bytes() const { return get(buffer::length_unit) == 1; }
  /// How many data words the send or receive area has after its length word.
  [[nodiscard]] unsigned data_words(unsigned area) const;

  /// The low byte of each word comes first.
  [[nodiscard]] std::string read_bytes(unsigned address, std::size_t count) const;
  [[nodiscard]] std::uint16_t get_byte(unsigned offset) const;
  void set_byte(unsigned offset, std::uint16_t value);

  /// An error lamp stays lit until a write to 102H turns it off.
  void light(ErrorLamp lamp);
  [[nodiscard]] bool is_lit(ErrorLamp lamp) const;

  void serialize(Archive& archive);

 private:
  Store words_;
  int mode_;  ///< a copy of 118H, because every byte from the host needs it
  bool asks_to_discard_ = false;
  bool asks_on_demand_ = false;
};

}  // namespace ttyplc::melsec
