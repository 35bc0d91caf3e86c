#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "devices/omron/program/instructions.hpp"
#include "devices/omron/protocols/commands.hpp"

namespace ttyplc::omron {

namespace flag {
inline constexpr Bit error = area::ir.bit(255, 3);
inline constexpr Bit carry = area::ir.bit(255, 4);
inline constexpr Bit greater = area::ir.bit(255, 5);
inline constexpr Bit equal = area::ir.bit(255, 6);
inline constexpr Bit less = area::ir.bit(255, 7);
inline constexpr Extent all = Extent::of(error, 5);
}  // namespace flag

/// ER comes on, and the instruction is skipped. Each finds all its places before it writes to any.
struct InstructionError {
  std::string why;
};

/// The word that an operand names now.
Place place_of(const Operand& operand, const Memory& memory);
std::uint16_t value_of(const Operand& operand, const Memory& memory);
unsigned decimal_of(std::uint32_t digits);

/// One data instruction at work.
class Execution {
 public:
  Execution(const Instruction& of, Plc& in) : instruction(of), plc(in), memory(in.cpu.memory()) {}

  [[nodiscard]] const Operand& operand(std::size_t which) const {
    return instruction.operands[which];
  }
  /// One word, or two with the low one first.
  [[nodiscard]] std::uint32_t get(std::size_t which, unsigned words = 1) const;
  [[nodiscard]] unsigned decimal(std::size_t which, unsigned words = 1) const {
    return decimal_of(get(which, words));
  }
  /// Also sets EQ, if it is zero.
  void put(std::size_t which, std::uint64_t value, unsigned words = 1);

  // So many words from an operand, which must all be in its area.
  [[nodiscard]] std::span<std::uint16_t> source(std::size_t which, unsigned words) const;
  [[nodiscard]] std::span<std::uint16_t> destination(std::size_t which, unsigned words) const;
  /// From one operand to another, to be written.
  [[nodiscard]] std::span<std::uint16_t> range(std::size_t first, std::size_t last) const;

  const Instruction& instruction;
  Plc& plc;
  Memory& memory;
  std::uint64_t work = 0;  ///< beyond that of one plain instruction, for the cycle monitor
  std::string remark;      ///< something for the user to know, though it is no error
};

}  // namespace ttyplc::omron
