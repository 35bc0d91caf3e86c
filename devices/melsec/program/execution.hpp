#pragma once

#include <cstdint>
#include <string>

#include "devices/melsec/memory/rack.hpp"
#include "devices/melsec/program/instructions.hpp"

namespace ttyplc::melsec {

/// Thrown to skip an instruction. An instruction resolves all its operands before it writes, so a
/// skipped instruction changes nothing.
struct OperationError {
  std::string why;
};

/// Thrown to stop the CPU.
struct FatalError {
  CpuError code;
  std::string why;
};

/// Reads up to 64 bits, the lowest first.
std::uint64_t load_bits(const Memory& memory, Extent place);
void store_bits(Memory& memory, Extent place, std::int64_t value);

/// The memory that an operand refers to now, with its index added. The result covers `count`
/// consecutive values, for an instruction that is `bits` wide.
Extent place_of(const Operand& operand, const Memory& memory, unsigned bits,
                std::int64_t count = 1);
/// The value is signed, unless the operand is a group of bits narrower than the instruction.
std::int64_t value_of(const Operand& operand, const Memory& memory, unsigned bits);
bool compares(const Instruction& comparison, const Memory& memory);

/// One execution of a data instruction: gives its handler access to the operands.
class Execution {
 public:
  Execution(const Instruction& of, Rack& in) : instruction(of), rack(in), memory(in.cpu.memory()) {}

  [[nodiscard]] unsigned bits() const { return instruction.is_wide ? 32 : 16; }
  [[nodiscard]] const Operand& operand(std::size_t which) const {
    return instruction.operands[which];
  }
  [[nodiscard]] std::int64_t get(std::size_t which) const {
    return value_of(operand(which), memory, bits());
  }
  /// Reads an operand that is 16 bits wide even in a 32-bit instruction.
  [[nodiscard]] std::int64_t number(std::size_t which) const {
    return value_of(operand(which), memory, bits_per_word);
  }
  /// The same, but a value outside these bounds is an operation error.
  [[nodiscard]] unsigned number(std::size_t which, int minimum, int maximum) const;
  [[nodiscard]] Extent place(std::size_t which) const {
    return place_of(operand(which), memory, bits());
  }
  Extent run(std::size_t which, std::int64_t count);
  void put(std::size_t which, std::int64_t value) { store_bits(memory, place(which), value); }

  const Instruction& instruction;
  Rack& rack;
  Memory& memory;
  std::uint64_t work = 0;        ///< extra cost for the watchdog, in plain instructions
  bool has_reset_timer = false;  ///< or counter: the first operand
};

}  // namespace ttyplc::melsec
