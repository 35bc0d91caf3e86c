#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "devices/melsec/memory/buffer_memory.hpp"
#include "devices/melsec/memory/cpu.hpp"
#include "devices/melsec/memory/devices.hpp"
#include "devices/melsec/memory/store.hpp"

namespace ttyplc::melsec {

/// The memories that commands reach. Each is a run of cells: bits, bytes or words.
enum class Space : std::uint8_t {
  none,
  device_bits,
  device_words,
  file_registers,  ///< in blocks, of which block 0 is the device R
  link_buffer,
  module_buffer,
  main_program,
  sub_program,
  main_microcomputer,
  sub_microcomputer,
  comments,
  parameters,
};

/// Cells of one space that a request names.
struct Span {
  Space space = Space::none;
  unsigned first = 0;
  unsigned count = 1;
  std::string label;  ///< of the first cell: "D100"

  /// Where it lies among the CPU's devices, if it does.
  [[nodiscard]] std::optional<Extent> extent() const;
  void serialize(Archive& archive);
};

/// What is fitted, and how the CPU's parameters divide its memory.
struct CpuParameters {
  static constexpr unsigned link_points = 32;
  static constexpr unsigned block_size = 8192;
  static constexpr unsigned first_set_value = 0xFE00;  ///< timers', then counters', to step FFFF
  static constexpr unsigned microcomputer_bytes = 0x2000;
  static constexpr unsigned comment_bytes = 0x10000;
  static constexpr unsigned parameter_bytes = 0xC00;

  unsigned link_io = 0;
  unsigned file_registers = 0;
  unsigned extension_blocks = 0;
  unsigned main_steps = 0;
  unsigned sub_steps = 0;

  /// The link unit as TR and TW name it: the first two hex digits of its last I/O number.
  [[nodiscard]] unsigned link_module() const { return (link_io + link_points - 1) >> 4U; }
};

/// The link unit's signals, by their places among its 32 I/O numbers.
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

/// Everything that a command can read or change.
struct Rack {
  CpuParameters cpu_parameters;
  Cpu cpu;
  BufferMemory buffer;
  std::map<Space, Store> stores;
  std::map<Space, std::vector<Span>> monitor_lists;
  bool global_signal = false;

  [[nodiscard]] std::uint16_t get(Space space, unsigned cell);
  void set(Space space, unsigned cell, std::uint16_t value);

  template <class Signal>
  [[nodiscard]] unsigned number_of(Signal signal) const {
    return cpu_parameters.link_io + static_cast<unsigned>(signal);
  }
  [[nodiscard]] bool is_on(LinkOutput signal) {
    return cpu.memory().get(area::y.bit(number_of(signal)));
  }
  void show(LinkInput signal, bool on) { cpu.memory().set(area::x.bit(number_of(signal)), on); }

  void serialize(Archive& archive);
  void serialize_stores(Archive& archive);
};

}  // namespace ttyplc::melsec
