#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "devices/melsec/memory/buffer_memory.hpp"
#include "devices/melsec/memory/cpu.hpp"
#include "devices/melsec/memory/space.hpp"

namespace ttyplc::melsec {

/// A link unit's signals, as offsets from its first I/O number.
enum class LinkInput : std::uint8_t {
  has_sent = 0,
  has_data = 1,
  global_signal = 2,
  is_on_demand = 3,
  sequence_state = 4,  ///< three bits
  is_ready = 7,
  has_changed_mode = 9,
};
enum class LinkOutput : std::uint8_t { send = 0x10, has_read = 0x11, change_mode = 0x19 };

/// The memory of one link unit, and its X and Y signals in the CPU.
class LinkUnit {
 public:
  static constexpr unsigned io_points = 32;

  /// `format` is the position of its mode switch.
  LinkUnit(Cpu& cpu, unsigned first_io, int format);

  /// How TR and TW name the unit at this I/O number: the first two hex digits of its last one.
  static constexpr unsigned module_number(unsigned first_io) {
    return (first_io + io_points - 1) >> 4U;
  }

  [[nodiscard]] unsigned first_io() const { return first_io_; }
  template <class Signal>
  [[nodiscard]] unsigned number_of(Signal signal) const {
    return first_io_ + static_cast<unsigned>(signal);
  }
  [[nodiscard]] bool is_on(LinkOutput signal) const {
    return memory_.get(outputs_ + static_cast<unsigned>(signal));
  }
  void show(LinkInput signal, bool on) { memory_.set(inputs_ + static_cast<unsigned>(signal), on); }
  void show_bits(LinkInput first, unsigned count, unsigned bits) {
    memory_.set_bits(inputs_ + static_cast<unsigned>(first), count, bits);
  }
  /// A bit for each I/O number: 16 inputs, and then 16 outputs.
  [[nodiscard]] unsigned signals() const {
    return memory_.get_bits(inputs_, bits_per_word) |
           (memory_.get_bits(outputs_ + bits_per_word, bits_per_word) << bits_per_word);
  }

  void power_off();
  void serialize(Archive& archive);

  BufferMemory buffer;
  std::map<Space, std::vector<Span>> monitor_lists;
  bool global_signal = false;

 private:
  Memory& memory_;
  unsigned first_io_;
  int format_;
  Bit inputs_;
  Bit outputs_;
};

}  // namespace ttyplc::melsec
