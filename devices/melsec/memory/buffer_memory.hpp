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
  /// Where the first word lies among the byte addresses of TR and TW.
  static constexpr unsigned first_byte_address = 0x400;

  /// `format` is the scenario's: a mode, or one more for bidirectional.
  explicit BufferMemory(int format);

  [[nodiscard]] std::uint16_t get(unsigned address) const { return words_.get(address); }
  void set(unsigned address, std::uint16_t value);

  /// By TO. Two of the words then ask the unit to do something, once.
  void set_by_program(unsigned address, std::uint16_t value);
  bool take_request(unsigned address);

  [[nodiscard]] int mode() const { return mode_; }
  [[nodiscard]] bool counts_bytes() const { return get(buffer::length_unit) == 1; }
  /// Of the send or the receive area, after its length word and within the memory.
  [[nodiscard]] unsigned data_words(unsigned area) const;

  /// The low byte of each word comes first.
  [[nodiscard]] std::string read_bytes(unsigned address, std::size_t count) const;
  [[nodiscard]] std::uint16_t get_byte(unsigned offset) const;
  void set_byte(unsigned offset, std::uint16_t value);

  /// An error lamp stays lit until the host puts it out.
  void light(ErrorLamp lamp);
  [[nodiscard]] bool is_lit(ErrorLamp lamp) const;

  void serialize(Archive& archive);

 private:
  Store words_;
  int mode_;  ///< as in 118H, which every byte from the host would have to look up
  bool asks_to_discard_ = false;
  bool asks_on_demand_ = false;
};

}  // namespace ttyplc::melsec
