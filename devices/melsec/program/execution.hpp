#pragma once

#include <cstdint>
#include <string>

#include "devices/melsec/memory/rack.hpp"
#include "devices/melsec/program/instructions.hpp"

namespace ttyplc::melsec {

/// The instruction is skipped. Each one finds all its places before it writes to any.
struct OperationError {
  std::string why;
};

/// The CPU stops.
struct FatalError {
  CpuError code;
  std::string why;
};

/// Up to 64 bits, the lowest first.
std::uint64_t load_bits(const Memory& memory, Extent place);
void store_bits(Memory& memory, Extent place, std::int64_t value);

/// Where an operand lies now: `count` of it in a row, in an instruction of so many `bits`.
Extent place_of(const Operand& operand, const Memory& memory, unsigned bits,
                std::int64_t count = 1);
/// Signed, but for a group of bits that is narrower than the instruction.
std::int64_t value_of(const Operand& operand, const Memory& memory, unsigned bits);
bool compares(const Instruction& comparison, const Memory& memory);

/// One data instruction at work.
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
  /// An operand that has 16 bits in any instruction.
  [[nodiscard]] std::int64_t number(std::size_t which) const {
    return value_of(operand(which), memory, bits_per_word);
  }
  /// The same, where anything outside these bounds is an error.
  [[nodiscard]] unsigned number(std::size_t which, int minimum, int maximum) const;
  [[nodiscard]] Extent place(std::size_t which) const {
    return place_of(operand(which), memory, bits());
  }
  Extent run(std::size_t which, std::int64_t count);
  void put(std::size_t which, std::int64_t value) { store_bits(memory, place(which), value); }

  const Instruction& instruction;
  Rack& rack;
  Memory& memory;
  std::uint64_t work = 0;  ///< beyond that of one plain instruction, for the watchdog
};

}  // namespace ttyplc::melsec
