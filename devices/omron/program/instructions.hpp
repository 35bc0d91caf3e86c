#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "devices/omron/program/operand.hpp"

namespace ttyplc::omron {

class Execution;

/// What the interpreter does for an instruction.
enum class Op : std::uint8_t {
  // These change the execution condition.
  load,
  and_with,
  or_with,
  and_block,
  or_block,
  nothing,
  // These use the condition. Inside an active interlock they see it as off.
  out,
  timer,
  interlock,
  // An interlock skips these.
  set,
  reset,
  serialize,
  on_rise,
  on_fall,
  counter,
  ring_counter,
  shift,
  data,
  jump,
  call,
  next_step,
  // These take no condition.
  interlock_end,
  jump_end,
  subroutine,
  back,
  step,
  end,
};

using DataHandler = void(Execution& it);

/// One row of the instruction table. The loader, the interpreter and the manual's test all use it.
///
/// `operands` has one letter for each operand:
///   c  a contact    o  a coil, or TR    m  a bit to write    T  a timer's or counter's number
///   s  a word or a constant    n  the same, in BCD    w  a word    l  two words    t  three
///   d  a word to write    D  two    Q  four    e  a word to write, or a timer's value
///   N  a plain number
/// Operands after a ? are optional.
struct Form {
  std::string_view name;
  int code;  ///< its function code, or -1
  std::string_view operands;
  Op op = Op::data;
  DataHandler* handle = nullptr;
  unsigned conditions = 1;

  [[nodiscard]] std::size_t min_operands() const {
    return std::min(operands.find('?'), operands.size());
  }
  [[nodiscard]] bool has_rising_form() const;
};

struct Instruction {
  const Form* form = nullptr;
  Op op = Op::nothing;
  bool is_inverted = false;
  bool is_on_rise = false;  ///< the @ form
  bool starts_rung = false;
  std::uint8_t operand_count = 0;
  unsigned target = 0;  ///< the index of a jump's target statement, or of a timer's set value
  std::array<Operand, 3> operands;
};

std::span<const Form> all_forms();
/// Finds an instruction by its mnemonic, with or without @. Returns null if it is unknown.
const Form* find_form(std::string_view mnemonic);
/// Whether any Omron PLC has this instruction, even if it is not simulated.
bool is_known_mnemonic(std::string_view mnemonic);
std::string why_no_instruction(std::string_view mnemonic);

// arithmetic.cpp
DataHandler compare, compare_long, to_binary, to_binary_long, to_decimal, to_decimal_long, add,
    add_long, add_binary, subtract, subtract_long, subtract_binary, multiply, multiply_long,
    multiply_binary, divide, divide_long, divide_binary, increment, decrement, set_carry,
    clear_carry;
// word_instructions.cpp
DataHandler move, move_inverted, invert, word_and, word_or, word_xor, word_xnor, shift_left,
    shift_right, rotate_left, rotate_right, move_block, fill, exchange, move_bit, move_digits;
// io_instructions.cpp
DataHandler raise_alarm, raise_fatal_alarm, show_message, refresh_io, transmit, receive,
    set_pulse_count, run_pulses, ramp_pulses, control_pulses, read_pulses;

}  // namespace ttyplc::omron
