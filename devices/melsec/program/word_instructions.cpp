// Arithmetic, moves, and the link unit's buffer memory.

#include <functional>
#include <vector>

#include "base/text.hpp"
#include "devices/melsec/program/execution.hpp"

namespace ttyplc::melsec {
namespace {

/// The operands are `S D` or `S1 S2 D`. With `S D`, D is also the left operand of the operation.
template <class Operation>
void combine(Execution& it, Operation operation) {
  if (it.instruction.operand_count == 2) {
    it.put(1, operation(it.get(1), it.get(0)));
  } else {
    it.put(2, operation(it.get(0), it.get(1)));
  }
}

/// Divides `run` into `count` equal parts, and returns part number `which`.
Extent item_of(Extent run, std::int64_t count, unsigned which) {
  const unsigned width = run.count / static_cast<unsigned>(count);
  return {run.first + (which * width), width};
}

std::vector<std::int64_t> read_run(Execution& it, std::size_t operand, std::int64_t count) {
  const Extent run = it.run(operand, count);
  std::vector<std::int64_t> values(static_cast<std::size_t>(count));
  for (unsigned i = 0; i < values.size(); ++i)
    values[i] = static_cast<std::int64_t>(load_bits(it.memory, item_of(run, count, i)));
  return values;
}

void write_run(Execution& it, std::size_t operand, const std::vector<std::int64_t>& values) {
  const Extent run = it.run(operand, std::ssize(values));
  for (unsigned i = 0; i < values.size(); ++i)
    store_bits(it.memory, item_of(run, std::ssize(values), i), values[i]);
}

/// The address of the first buffer memory word that a FROM or a TO accesses.
unsigned buffer_address(const Execution& it, unsigned count) {
  const std::int64_t first = it.number(1);
  const std::int64_t end = first + (std::int64_t{count} * (it.bits() / bits_per_word));
  if (first < 0 || end > BufferMemory::size_in_words)
    throw OperationError{fmt::format("that reaches buffer address {:X}H, and the last is 7FFH",
                                     first < 0 ? first & 0xFFFF : end - 1)};
  return static_cast<unsigned>(first);
}

/// The buffer memory that a FROM or a TO names.
BufferMemory& buffer_of(const Execution& it) {
  const std::int64_t module = it.number(0);
  std::vector<std::string> units;
  for (LinkUnit& unit : it.rack.link_units) {
    if (module == unit.first_io() >> 4U) return unit.buffer;
    units.push_back(
        fmt::format("H{:X}, by link_io: 0x{:X}", unit.first_io() >> 4U, unit.first_io()));
  }
  throw FatalError{CpuError::no_module,
                   fmt::format("no special module starts at I/O number {:X}0. The link unit is {}",
                               module, join(units, ". The second one is "))};
}

constexpr int max_count = 32767;

}  // namespace

void add(Execution& it) { combine(it, std::plus()); }
void subtract(Execution& it) { combine(it, std::minus()); }
void word_and(Execution& it) { combine(it, std::bit_and()); }
void word_or(Execution& it) { combine(it, std::bit_or()); }
void word_xor(Execution& it) { combine(it, std::bit_xor()); }
void word_xnor(Execution& it) {
  combine(it, [](std::int64_t one, std::int64_t other) { return ~(one ^ other); });
}

void multiply(Execution& it) {
  store_bits(it.memory, place_of(it.operand(2), it.memory, 2 * it.bits()), it.get(0) * it.get(1));
}

void divide(Execution& it) {
  const std::int64_t dividend = it.get(0);
  const std::int64_t divisor = it.get(1);
  if (divisor == 0) throw OperationError{"the divisor is 0"};
  if (it.operand(2).kind == Operand::Kind::digits) {
    it.put(2, dividend / divisor);
  } else {
    write_run(it, 2, {dividend / divisor, dividend % divisor});
  }
}

void increment(Execution& it) { it.put(0, it.get(0) + 1); }
void decrement(Execution& it) { it.put(0, it.get(0) - 1); }
void negate(Execution& it) { it.put(0, -it.get(0)); }

void convert_to_bcd(Execution& it) {
  const std::int64_t maximum = it.instruction.is_wide ? 99'999'999 : 9999;
  const std::int64_t value = it.get(0);
  if (value < 0 || value > maximum)
    throw OperationError{fmt::format("{} is outside 0 to {}", value, maximum)};
  it.put(1, to_bcd(static_cast<unsigned>(value)));
}

void convert_to_binary(Execution& it) {
  const auto digits = static_cast<std::uint32_t>(it.get(0)) & (~0U >> (32 - it.bits()));
  const auto value = from_bcd(digits);
  if (!value) throw OperationError{fmt::format("H{:X} is not BCD: a digit is above 9", digits)};
  it.put(1, *value);
}

void move(Execution& it) { it.put(1, it.get(0)); }
void move_inverted(Execution& it) { it.put(1, ~it.get(0)); }
void move_block(Execution& it) { write_run(it, 1, read_run(it, 0, it.number(2, 0, max_count))); }
void fill(Execution& it) { write_run(it, 1, std::vector(it.number(2, 0, max_count), it.get(0))); }

void exchange(Execution& it) {
  const Extent one = it.place(0);
  const Extent other = it.place(1);
  const std::int64_t first = it.get(0);
  store_bits(it.memory, one, it.get(1));
  store_bits(it.memory, other, first);
}

void shift_words_right(Execution& it) {
  std::vector<std::int64_t> words = read_run(it, 0, it.number(1, 0, max_count));
  words.push_back(0);
  words.erase(words.begin());
  write_run(it, 0, words);
}

void shift_words_left(Execution& it) {
  std::vector<std::int64_t> words = read_run(it, 0, it.number(1, 0, max_count));
  words.insert(words.begin(), 0);
  words.pop_back();
  write_run(it, 0, words);
}

void store_text(Execution& it) {
  write_run(it, 1, {it.instruction.text.begin(), it.instruction.text.end()});
}

void read_module(Execution& it) {
  std::vector<std::int64_t> values(it.number(3, 0, max_count));
  const BufferMemory& buffer = buffer_of(it);
  unsigned address = buffer_address(it, static_cast<unsigned>(values.size()));
  for (std::int64_t& value : values) {
    for (unsigned shift = 0; shift < it.bits(); shift += bits_per_word)
      value |= std::int64_t{buffer.get(address++)} << shift;
  }
  write_run(it, 2, values);
}

void write_module(Execution& it) {
  const unsigned count = it.number(3, 0, max_count);
  BufferMemory& buffer = buffer_of(it);
  unsigned address = buffer_address(it, count);
  const bool fills = it.operand(2).kind == Operand::Kind::constant;
  it.work += count;
  for (const std::int64_t value : fills ? std::vector(count, it.get(2)) : read_run(it, 2, count)) {
    for (unsigned shift = 0; shift < it.bits(); shift += bits_per_word)
      buffer.set_by_program(address++, static_cast<std::uint16_t>(value >> shift));
  }
}

}  // namespace ttyplc::melsec
