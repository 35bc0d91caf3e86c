// Moves, shifts and word logic.

#include <algorithm>
#include <vector>

#include "devices/omron/program/execution.hpp"

namespace ttyplc::omron {
namespace {

void shift_up(Execution& it, bool bit_in) {
  const std::uint32_t value = it.get(0);
  it.put(0, (value << 1U) | (bit_in ? 1 : 0));
  it.memory.set(it.flags.carry, (value & 0x8000U) != 0);
}

void shift_down(Execution& it, bool bit_in) {
  const std::uint32_t value = it.get(0);
  it.put(0, (value >> 1U) | (bit_in ? 0x8000 : 0));
  it.memory.set(it.flags.carry, (value & 1U) != 0);
}

void copy_field(unsigned source, unsigned from, std::uint16_t& target, unsigned to, unsigned mask) {
  target = static_cast<std::uint16_t>((target & ~(mask << to)) | (((source >> from) & mask) << to));
}

}  // namespace

void move(Execution& it) { it.put(1, it.get(0)); }
void move_inverted(Execution& it) { it.put(1, ~it.get(0)); }
void invert(Execution& it) { it.put(0, ~it.get(0)); }
void word_and(Execution& it) { it.put(2, it.get(0) & it.get(1)); }
void word_or(Execution& it) { it.put(2, it.get(0) | it.get(1)); }
void word_xor(Execution& it) { it.put(2, it.get(0) ^ it.get(1)); }
void word_xnor(Execution& it) { it.put(2, ~(it.get(0) ^ it.get(1))); }
void shift_left(Execution& it) { shift_up(it, false); }
void shift_right(Execution& it) { shift_down(it, false); }
void rotate_left(Execution& it) { shift_up(it, it.memory.get(it.flags.carry)); }
void rotate_right(Execution& it) { shift_down(it, it.memory.get(it.flags.carry)); }

void move_block(Execution& it) {
  const unsigned count = it.decimal(0);
  const std::span from = it.source(1, count);
  const std::span to = it.destination(2, count);
  std::ranges::copy(std::vector(from.begin(), from.end()), to.begin());
  it.work = count;
}

void fill(Execution& it) {
  const std::span words = it.range(1, 2);
  std::ranges::fill(words, it.get(0));
  it.work = words.size();
}

void exchange(Execution& it) { std::swap(it.destination(0, 1)[0], it.destination(1, 1)[0]); }

void move_bit(Execution& it) {
  const unsigned from = it.decimal(1) % 100;
  const unsigned to = it.decimal(1) / 100;
  if (from >= bits_per_word || to >= bits_per_word)
    throw InstructionError{"each half of the second operand is a bit, 00 to 15"};
  copy_field(it.get(0), from, it.destination(2, 1)[0], to, 1);
}

/// The digits of the second operand, from the right: the first source digit, the number of digits
/// minus 1, and the first destination digit.
void move_digits(Execution& it) {
  const unsigned plan = it.get(1);
  if ((plan & ~0x333U) != 0)
    throw InstructionError{"the second operand is three digits, each 0 to 3"};
  const unsigned source = it.get(0);
  std::uint16_t& target = it.destination(2, 1)[0];
  for (unsigned i = 0; i <= ((plan >> 4U) & 3U); ++i)
    copy_field(source, 4 * ((plan + i) & 3U), target, 4 * (((plan >> 8U) + i) & 3U), 0xF);
}

}  // namespace ttyplc::omron
