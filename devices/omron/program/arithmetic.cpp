// Comparing, converting and calculating, in BCD and in binary.

#include "base/text.hpp"
#include "devices/omron/program/execution.hpp"

namespace ttyplc::omron {
namespace {

/// How an instruction encodes numbers in its operands.
struct Digits {
  bool are_bcd;
  unsigned words;

  [[nodiscard]] std::int64_t modulus() const {
    if (!are_bcd) return std::int64_t{1} << (words * bits_per_word);
    return words == 1 ? 10'000 : 100'000'000;
  }
  [[nodiscard]] std::int64_t read(const Execution& it, std::size_t which) const {
    return are_bcd ? it.decimal(which, words) : it.get(which, words);
  }
  /// Encodes a number, which must be below the modulus.
  [[nodiscard]] std::uint64_t of(std::int64_t number) const {
    return are_bcd ? to_bcd(static_cast<unsigned>(number)) : static_cast<std::uint64_t>(number);
  }
  /// Encodes two numbers in consecutive words, `low` first.
  [[nodiscard]] std::uint64_t of(std::int64_t low, std::int64_t high) const {
    return of(low) | (of(high) << (words * bits_per_word));
  }
};

constexpr Digits bcd{true, 1};
constexpr Digits long_bcd{true, 2};
constexpr Digits binary{false, 1};
constexpr Digits long_binary{false, 2};

void compare_as(Execution& it, Digits digits) {
  const std::int64_t one = digits.read(it, 0);
  const std::int64_t other = digits.read(it, 1);
  it.memory.set(it.flags.greater, one > other);
  it.memory.set(it.flags.equal, one == other);
  it.memory.set(it.flags.less, one < other);
}

void convert(Execution& it, Digits from, Digits to) {
  const std::int64_t number = from.read(it, 0);
  if (number >= to.modulus())
    throw InstructionError{fmt::format("{} has too many digits for the result", number)};
  it.put(1, to.of(number), to.words);
}

/// Adds or subtracts with CY. Afterwards CY holds the carry or the borrow.
void sum(Execution& it, Digits digits, int sign) {
  const int carry = it.memory.get(it.flags.carry) ? 1 : 0;
  const std::int64_t result = digits.read(it, 0) + (sign * (digits.read(it, 1) + carry));
  const std::int64_t wrapped = (result + digits.modulus()) % digits.modulus();
  it.put(2, digits.of(wrapped), digits.words);
  it.memory.set(it.flags.carry, wrapped != result);
}

void product(Execution& it, Digits digits) {
  const std::int64_t result = digits.read(it, 0) * digits.read(it, 1);
  it.put(2, digits.of(result % digits.modulus(), result / digits.modulus()), 2 * digits.words);
}

void quotient(Execution& it, Digits digits) {
  const std::int64_t dividend = digits.read(it, 0);
  const std::int64_t divisor = digits.read(it, 1);
  if (divisor == 0) throw InstructionError{"the divisor is 0"};
  it.put(2, digits.of(dividend / divisor, dividend % divisor), 2 * digits.words);
  it.memory.set(it.flags.equal, dividend < divisor);
}

void count(Execution& it, int step) {
  it.put(0, bcd.of((bcd.read(it, 0) + step + bcd.modulus()) % bcd.modulus()));
}

}  // namespace

void compare(Execution& it) { compare_as(it, binary); }
void compare_long(Execution& it) { compare_as(it, long_binary); }
void to_binary(Execution& it) { convert(it, bcd, binary); }
void to_binary_long(Execution& it) { convert(it, long_bcd, long_binary); }
void to_decimal(Execution& it) { convert(it, binary, bcd); }
void to_decimal_long(Execution& it) { convert(it, long_binary, long_bcd); }
void add(Execution& it) { sum(it, bcd, 1); }
void add_long(Execution& it) { sum(it, long_bcd, 1); }
void add_binary(Execution& it) { sum(it, binary, 1); }
void subtract(Execution& it) { sum(it, bcd, -1); }
void subtract_long(Execution& it) { sum(it, long_bcd, -1); }
void subtract_binary(Execution& it) { sum(it, binary, -1); }
void multiply(Execution& it) { product(it, bcd); }
void multiply_long(Execution& it) { product(it, long_bcd); }
void multiply_binary(Execution& it) { product(it, binary); }
void divide(Execution& it) { quotient(it, bcd); }
void divide_long(Execution& it) { quotient(it, long_bcd); }
void divide_binary(Execution& it) { quotient(it, binary); }
void increment(Execution& it) { count(it, 1); }
void decrement(Execution& it) { count(it, -1); }
void set_carry(Execution& it) { it.memory.set(it.flags.carry, true); }
void clear_carry(Execution& it) { it.memory.set(it.flags.carry, false); }

}  // namespace ttyplc::omron
