#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "devices/omron/memory/plc.hpp"
#include "devices/omron/program/instructions.hpp"

namespace ttyplc::omron {

/// Thrown to turn ER on and skip an instruction. An instruction resolves all its operands before it
/// writes, so a skipped instruction changes nothing else.
struct InstructionError {
  std::string why;
};

/// The word that an operand refers to now. For *DM, this follows the pointer.
Place place_of(const Operand& operand, const Memory& memory);
std::uint16_t value_of(const Operand& operand, const Memory& memory);
unsigned decimal_of(std::uint32_t digits);

/// One execution of a data instruction: gives its handler access to the operands.
class Execution {
 public:
  Execution(const Instruction& of, Plc& in)
      : instruction(of), plc(in), memory(in.cpu.memory()), flags(in.cpu.system()) {}

  [[nodiscard]] const Operand& operand(std::size_t which) const {
    return instruction.operands[which];
  }
  /// Reads one word, or two words with the low word first.
  [[nodiscard]] std::uint32_t get(std::size_t which, unsigned words = 1) const;
  [[nodiscard]] unsigned decimal(std::size_t which, unsigned words = 1) const {
    return decimal_of(get(which, words));
  }
  /// Writes a result, and sets EQ if the result is zero.
  void put(std::size_t which, std::uint64_t value, unsigned words = 1);

  // `words` consecutive words, starting at an operand. All must be in the operand's area.
  [[nodiscard]] std::span<std::uint16_t> source(std::size_t which, unsigned words) const;
  [[nodiscard]] std::span<std::uint16_t> destination(std::size_t which, unsigned words) const;
  /// The words from operand `first` to operand `last`, for writing.
  [[nodiscard]] std::span<std::uint16_t> range(std::size_t first, std::size_t last) const;

  const Instruction& instruction;
  Plc& plc;
  Memory& memory;
  const SystemAddresses& flags;
  std::uint64_t work = 0;  ///< extra cost for the cycle monitor, in plain instructions
  std::string remark;      ///< a message for the user that is not an error
};

}  // namespace ttyplc::omron
